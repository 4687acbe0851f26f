import { isTerminal } from '../output/console.ts';
import { messageLine, printToStderr, printToStdout } from '../output/messages.ts';
import { createParser } from '../parse/create-parser.ts';
import { letGoOfLostTerminal } from '../process/own-terminal.ts';
import { keepDebuggerShut } from '../process/signals.ts';
import { describeError, errorCode, UsageError } from '../record/problems.ts';
import { type Arguments, parseArguments } from './arguments.ts';
import type { SavedSettings } from './saved-settings.ts';
import { parseOptionsOf, readSettings, type Settings } from './settings.ts';
import { refuseSlips } from './slips.ts';
import { namesAnInput, stdinKind } from './source-table.ts';
import { runStream } from './stream-mode.ts';

function opensViewer({ print, split, splitAt, output, patterns, top, stats }: Settings): boolean {
  const asksForStream = print || split || splitAt !== null || output !== null || patterns || (top ?? stats) !== null;
  return !asksForStream && isTerminal('stdout') && process.env.TERM !== 'dumb';
}

/** The settings files are for the viewer. Anything else heeds them only with `--view`, so that scripts stay as they are. */
async function settingsFor(args: Arguments): Promise<{ settings: Settings; saved: SavedSettings | null }> {
  const namesView = args.given.has('view');
  if (namesView || isTerminal('stdout')) {
    const saved = new (await import('./saved-settings.ts')).SavedSettings();
    const settings = readSettings(saved.under(args), Date.now());
    const reports = settings.explain !== null || settings.check;
    if (namesView || (opensViewer(settings) && !reports)) return { settings, saved };
  }
  return { settings: readSettings(args, Date.now()), saved: null };
}

async function run(argv: readonly string[]): Promise<number> {
  const args = parseArguments(argv);
  if (['help', 'version', 'completions'].some((long) => args.given.has(long))) {
    return printToStdout((await import('./help.ts')).aboutLogview(args));
  }
  const { settings, saved } = await settingsFor(args);
  refuseSlips(settings);
  const parser = createParser(parseOptionsOf(settings));

  const stdin = namesAnInput(settings) ? null : stdinKind();
  const printsConfiguredTree =
    settings.tree && settings.config !== null && (stdin === 'terminal' || stdin === 'device');
  if (settings.explain !== null || settings.check || printsConfiguredTree) {
    return (await import('./config-mode.ts')).reportOnConfig(settings, parser);
  }
  if (stdin === 'terminal' && !settings.tree) {
    await printToStderr((await import('./help.ts')).shortUsage());
    return 2;
  }
  if (saved && opensViewer(settings)) return (await import('./viewer-mode.ts')).openViewer(settings, parser, saved);
  return runStream(settings, parser);
}

function exit(status: number): never {
  // The last of the exit handlers, since the others may still write to the terminal.
  process.on('exit', letGoOfLostTerminal);
  process.exit(status);
}

function describeCrash(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  if (errorCode(error) === 'EMFILE') return 'too many open files: raise `ulimit -n`';
  return `internal error (${describeError(error)}): please report it`;
}

async function exitAfter(error: unknown): Promise<never> {
  // Exit handlers run first, so that the message lands on the restored screen rather than on the viewer's.
  process.on('exit', () => process.stderr.on('error', () => {}).write(messageLine(describeCrash(error))));
  return exit(error instanceof UsageError ? 2 : 1);
}

export async function main(argv: readonly string[]): Promise<never> {
  keepDebuggerShut();
  process.on('uncaughtException', exitAfter);
  return run(argv).then(exit, exitAfter);
}
