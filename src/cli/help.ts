import manifest from '../../package.json' with { type: 'json' };
import type { Arguments } from './arguments.ts';
import { COMPLETIONS } from './completions.ts';
import { EXAMPLES, EXIT_STATUSES, OPTION_GROUPS, SUMMARY, synopsisOf, USAGE } from './option-table.ts';

const WIDTH = 80;
const OPTION_COLUMN = 24;

type Row = readonly [term: string, meaning: string];

function section(title: string, rows: readonly Row[], column = Math.max(...rows.map(([term]) => term.length))): string {
  const indent = `\n${' '.repeat(column + 4)}`;
  const fittingLine = new RegExp(`\\S.{0,${WIDTH - column - 5}}(?= |$)`, 'g');
  const lines = rows.map(([term, meaning]) => {
    const lead = term.length > column ? term + indent : term.padEnd(column + 2);
    return `  ${lead}${meaning.match(fittingLine)!.join(indent)}`;
  });
  return `${title}:\n${lines.join('\n')}\n`;
}

const usage = (): string => `Usage: ${USAGE.map((form) => `logview ${form}`).join('\n       ')}\n`;

export function shortUsage(): string {
  return [usage(), section('Examples', EXAMPLES), 'logview --help lists the options.\n'].join('\n');
}

function fullHelp(): string {
  const groups = OPTION_GROUPS.map(({ title, options }) => {
    const rows = options.map((option): Row => [(option.short ? '' : '    ') + synopsisOf(option), option.help]);
    return section(title, rows, OPTION_COLUMN);
  });
  return [
    `logview: ${SUMMARY}\n`,
    section('Examples', EXAMPLES),
    usage(),
    'On a terminal logview opens its viewer; anywhere else it is a filter that\nleaves records as they are. A FILE may be compressed, and - is stdin.\n',
    ...groups,
    section('Exit status', EXIT_STATUSES),
  ].join('\n');
}

/** The text for `--help`, `--version` or `--completions`. */
export function aboutLogview({ given }: Arguments): string {
  if (given.has('help')) return fullHelp();
  if (given.has('version')) return `logview ${manifest.version}\n`;
  return COMPLETIONS[given.get('completions')!.at(-1) as keyof typeof COMPLETIONS]();
}
