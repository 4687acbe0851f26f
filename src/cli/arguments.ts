import { Command, CommanderError, Option } from 'commander';
import { nearest } from '../record/nearest.ts';
import { UsageError } from '../record/problems.ts';
import { flagsOf, OPTIONS, type OptionSpec } from './option-table.ts';

/** The command line as typed. Only `readSettings` and the help look inside. */
export interface Arguments {
  /** The values of each option that was given, under its long name. */
  readonly given: ReadonlyMap<string, readonly string[]>;
  readonly files: readonly string[];
  /** What follows `--`, or null without one. */
  readonly command: readonly string[] | null;
}

export function checkChoice({ long, choices }: OptionSpec, value: string): string {
  if (!choices || choices.includes(value)) return value;
  throw new UsageError(
    `--${long} does not take "${value}": use ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`,
  );
}

function reword({ code, message }: CommanderError): UsageError {
  const [, flag = ''] = /'(.*?)'(?: argument missing)?$/s.exec(message) ?? [];
  if (code === 'commander.optionMissingArgument') {
    const option = OPTIONS.find(({ long }) => flag.includes(`--${long} `))!;
    return new UsageError(`--${option.long} needs a value: write --${option.long} ${option.value}`);
  }
  if (code !== 'commander.unknownOption')
    return new UsageError(`${message.replace(/^error: /, '')}: see logview --help`);
  const name = flag.replace(/^-+|=.*/gs, '');
  const names = OPTIONS.map(({ long }) => long);
  if (names.includes(name) && flag.includes('=')) return new UsageError(`--${name} takes no value: write it alone`);
  const suggestion = name.length > 1 && (names.find((long) => long.startsWith(name)) ?? nearest(name, names));
  return new UsageError(
    `unknown option ${flag}: ${suggestion ? `did you mean --${suggestion}?` : 'see logview --help'}`,
  );
}

export function parseArguments(argv: readonly string[]): Arguments {
  const separator = argv.indexOf('--');
  const given = new Map<string, string[]>();
  const program = new Command()
    .helpOption(false)
    .allowExcessArguments()
    .showSuggestionAfterError(false)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const spec of OPTIONS) {
    const value = spec.value === undefined ? '' : spec.valueIsOptional ? ' [value]' : ' <value>';
    program.addOption(new Option(flagsOf(spec).join(', ') + value));
    program.on(`option:${spec.long}`, (text?: string | null) => {
      // An optional value that was left out is the empty string.
      given.set(spec.long, [...(given.get(spec.long) ?? []), checkChoice(spec, text ?? '')]);
    });
  }
  try {
    program.parse(separator < 0 ? argv : argv.slice(0, separator), { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError ? reword(error) : error;
  }
  return { given, files: program.args, command: separator < 0 ? null : argv.slice(separator + 1) };
}
