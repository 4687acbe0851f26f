import { isTerminal } from '../output/console.ts';
import { messageLine, printToStderr, printToStdout } from '../output/messages.ts';
import { createParser } from '../parse/create-parser.ts';
import { describeError, UsageError } from '../record/problems.ts';
import { type Arguments, parseArguments } from './arguments.ts';
import { namesAnInput, stdinKind } from './inputs.ts';
import { readSettings } from './settings.ts';
import { refuseSlips } from './slips.ts';
import { runStream } from './stream-mode.ts';

function opensViewer(args: Arguments): boolean {
  const asksForStream = ['print', 'split', 'split-at', 'output'].some((long) => args.has(long));
  return !asksForStream && isTerminal('stdout') && process.env.TERM !== 'dumb';
}

async function run(argv: readonly string[]): Promise<number> {
  const args = parseArguments(argv);
  if (args.has('help') || args.has('version') || args.has('completions')) {
    return printToStdout((await import('./about.ts')).aboutLogview(args));
  }
  refuseSlips(args);
  const settings = readSettings(args, Date.now());
  const parser = createParser(settings.parse);

  const stdin = namesAnInput(args) ? null : stdinKind();
  const printsConfiguredTree = args.has('tree') && args.has('config') && (stdin === 'terminal' || stdin === 'device');
  if (args.has('explain') || args.has('check') || printsConfiguredTree) {
    return (await import('./config-mode.ts')).reportOnConfig(args, parser);
  }
  if (stdin === 'terminal' && !args.has('tree')) {
    await printToStderr((await import('./help.ts')).shortUsage());
    return 2;
  }
  if (opensViewer(args)) return (await import('./viewer-mode.ts')).openViewer(args, settings, parser);
  return runStream(args, settings, parser);
}

async function exitAfter(error: unknown): Promise<never> {
  const isUsage = error instanceof UsageError;
  const message = isUsage ? error.message : `internal error (${describeError(error)}): please report it`;
  // Exit handlers run first, so that the message lands on the restored screen rather than on the viewer's.
  process.on('exit', () => process.stderr.on('error', () => {}).write(messageLine(message)));
  process.exit(isUsage ? 2 : 1);
}

export async function main(argv: readonly string[]): Promise<never> {
  process.on('uncaughtException', exitAfter);
  return run(argv).then(process.exit, exitAfter);
}
