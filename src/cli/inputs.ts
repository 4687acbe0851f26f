import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { createFilesInput } from '../sources/files/files-input.ts';
import type { CommandInput, Input, LiveProgram } from '../sources/input.ts';
import type { Arguments } from './arguments.ts';
import type { Settings } from './settings.ts';

export interface Inputs {
  readonly all: readonly Input[];
  /** Files and stdin. */
  readonly files: Input | null;
  /** `files`, when it reads stdin and that is a pipe. */
  readonly pipe: Input | null;
  readonly command: CommandInput | null;
  readonly program: LiveProgram | null;
}

type StdinKind = 'terminal' | 'pipe' | 'file' | 'device';

export function stdinKind(): StdinKind {
  if (isatty(0)) return 'terminal';
  const stats = fstatSync(0);
  if (stats.isCharacterDevice()) return 'device';
  return stats.isFile() || stats.isDirectory() ? 'file' : 'pipe';
}

export function namesAnInput(args: Arguments): boolean {
  return args.files.length > 0 || args.command !== null || args.has('listen') || args.has('demo');
}

/** The files to read, with `-` for stdin. Beside `--listen`, stdin is read when something is piped or redirected to it. */
export function inputPaths(args: Arguments): readonly string[] {
  if (args.files.length > 0 || args.command || args.has('demo')) return args.files;
  const kind = stdinKind();
  return kind === 'terminal' || (kind === 'device' && args.has('listen')) ? [] : ['-'];
}

/** The addresses for `--listen`, where an empty list means the defaults, or null when nothing listens. */
export function listenAddresses(args: Arguments): readonly string[] | null {
  const hasNoInput = !namesAnInput(args) && stdinKind() === 'terminal';
  return args.has('listen') || hasNoInput ? args.values('listen') : null;
}

/** Checks the inputs' options, and starts nothing. Each kind is loaded only when it is asked for. */
export async function createInputs(args: Arguments, settings: Settings, isViewer: boolean): Promise<Inputs> {
  const paths = inputPaths(args);
  const encoding = args.value('encoding');
  const follow = isViewer || args.has('follow');
  // Counting the lines before a tail takes a second a gigabyte, so it is done only where a number could show.
  const countLines = isViewer || ['output', 'query', 'route', 'config'].some((long) => args.has(long));
  const options = { paths, merge: !args.has('no-merge'), follow, tail: settings.tail, encoding, countLines };
  const files = paths.length > 0 ? createFilesInput({ ...options, isKept: isViewer }) : null;
  const all: Input[] = files ? [files] : [];

  const addresses = listenAddresses(args);
  if (addresses) {
    const { createListenInput } = await import('../sources/listen/listen-input.ts');
    all.push(createListenInput(addresses, { showOtherWays: !args.has('listen'), encoding }));
  }
  if (args.has('demo')) all.push((await import('../sources/demo/demo-input.ts')).createDemoInput());

  const passStdin = !paths.includes('-') && !(isViewer && stdinKind() === 'terminal');
  const running = await createCommand(args, settings, passStdin);
  if (running) all.push(running.command);
  const address = args.value('control');
  const control =
    address === null ? null : (await import('../attach/control.ts')).createControl(address, settings.filters.levels);
  if (control) all.push(control);

  const pipe = paths.includes('-') && stdinKind() === 'pipe' ? files : null;
  return { all, files, pipe, command: running?.command ?? null, program: running?.program ?? control };
}

async function createCommand(
  args: Arguments,
  settings: Settings,
  passStdin: boolean,
): Promise<{ command: CommandInput; program?: LiveProgram } | null> {
  if (!args.command) return null;
  const options = { passStdin, encoding: args.value('encoding') };
  if (args.has('attach')) {
    const { createAttachedCommand } = await import('../attach/attached-command.ts');
    return createAttachedCommand(args.command, options, settings.filters.levels);
  }
  const { createCommandInput } = await import('../sources/command/command-input.ts');
  return { command: createCommandInput(args.command, options) };
}
