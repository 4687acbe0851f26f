import { namesSource } from '../parse/time/time-zone.ts';
import { UsageError } from '../record/problems.ts';
import { mayBeSeveral } from '../sources/files/files-input.ts';
import type { Settings } from './settings.ts';

const needsConfig = (flag: string): string => `${flag} needs a logging configuration: add --config FILE`;

/** The flags given that each print something other than records. `--top` and `--stats` go together. */
function summaryFlags({ tree, patterns, top, stats }: Settings): string[] {
  return [tree && '--tree', patterns && '--patterns', top !== null ? '--top' : stats !== null && '--stats'].filter(
    (flag) => flag !== false,
  );
}

function clashWithSummary(settings: Settings): string | false {
  const [flag, other] = summaryFlags(settings);
  const { split, splitAt, context, beforeContext, afterContext, output } = settings;
  if (other) return `${flag} and ${other} print different things: use one of them`;
  if (!flag) return false;
  if (split || splitAt !== null) return `${flag} prints counts and --split prints records: use one of them`;
  if (flag === '--tree') return false;
  if ((context ?? beforeContext ?? afterContext) !== null)
    return `${flag} prints counts and -C, -A and -B print records: use one of them`;
  return (
    output !== null && !['json', 'pretty', 'raw'].includes(output) && `${flag} prints a table, or JSON with -o json`
  );
}

export function zoneWithoutFile({ timezone, files, run, procfile }: Settings): string | false {
  // What a folder, a glob or a Procfile holds is not known yet.
  if (run.length > 0 || procfile !== null || files.some(mayBeSeveral)) return false;
  const sources = [...files, 'stdin', 'stdout', 'stderr'];
  const stray = timezone.find(({ file }) => file !== null && !sources.some((source) => namesSource(file, source)));
  return (
    stray !== undefined && `--timezone names "${stray.file}", which is not among the files to read: spell it as there`
  );
}

/** Each returns the message for one command line that cannot mean what it says. */
const SLIPS: ReadonlyArray<(settings: Settings) => string | false> = [
  clashWithSummary,
  zoneWithoutFile,
  ({ newSince, patterns }) => newSince !== null && !patterns && '--new-since chooses among patterns: add --patterns',
  ({ fields, hideFields, output }) =>
    fields.length + hideFields.length > 0 &&
    (output ?? 'pretty') !== 'pretty' &&
    '--fields and --hide-fields change only pretty output: write -o pretty, or leave them out',
  ({ command }) => command?.length === 0 && 'nothing follows --: name the command, as in logview -- python app.py',
  ({ command, run, procfile }) =>
    command !== null &&
    (run.length > 0 || procfile !== null) &&
    "the command after -- cannot run beside services: give it a name too, with --run 'NAME=COMMAND'",
  ({ attach, command, run, procfile }) =>
    attach &&
    !command &&
    run.length === 0 &&
    procfile === null &&
    '--attach needs a command to run: write logview --attach -- python app.py',
  ({ pid, attach }) => pid.length > 0 && attach && '--attach is for a command, and --pid needs none: use one of them',
  ({ pid, control }) =>
    pid.length > 0 && control !== null && '--pid and --control both set the levels: use one of them',
  ({ pid, files }) =>
    pid.length > 0 &&
    files.some((file) => /^\d+$/.test(file)) &&
    'each process needs a --pid of its own: write --pid 1 --pid 2',
  ({ attach, control }) => attach && control !== null && '--attach and --control both set the levels: use one of them',
  ({ check, explain }) => check && explain !== null && '--check and --explain print different things: use one of them',
  ({ explain, config }) => explain !== null && config === null && needsConfig('--explain'),
  ({ check, config }) => check && config === null && needsConfig('--check'),
  ({ since, until }) => since !== null && until !== null && since > until && '--since is later than --until: swap them',
];

export function refuseSlips(settings: Settings): void {
  for (const slip of SLIPS) {
    const message = slip(settings);
    if (message) throw new UsageError(message);
  }
}
