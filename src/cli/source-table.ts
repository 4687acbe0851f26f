import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { createFilesInput } from '../sources/files/files-input.ts';
import type { CommandInput, Input, LiveProgram } from '../sources/input.ts';
import { filtersOf, type Settings } from './settings.ts';

export interface Inputs {
  readonly all: readonly Input[];
  /** Files and stdin. */
  readonly files: Input | null;
  /** `files`, when it reads stdin and that is a pipe. */
  readonly pipe: Input | null;
  readonly commands: readonly CommandInput[];
  readonly program: LiveProgram | null;
}

interface SourceKind {
  /** Whether the settings name such a source, so that stdin is not the input. */
  isNamed(settings: Settings): boolean;
  /** What it adds to the run, or null. It checks its options and starts nothing, and loads only when it is wanted. */
  create(settings: Settings, isViewer: boolean): Promise<Partial<Inputs> | null>;
}

const FILES: SourceKind = {
  isNamed: ({ files }) => files.length > 0,
  async create(settings, isViewer) {
    const paths = inputPaths(settings);
    if (paths.length === 0) return null;
    const { noMerge, follow, tail, encoding, output, query, route, config } = settings;
    // Counting the lines before a tail takes a second a gigabyte, so it is done only where a number could show.
    const countLines = isViewer || output !== null || config !== null || query.length + route.length > 0;
    const options = { paths, merge: !noMerge, follow: isViewer || follow, tail, encoding, countLines };
    const files = createFilesInput({ ...options, isKept: isViewer });
    return { all: [files], files, pipe: paths.includes('-') && stdinKind() === 'pipe' ? files : null };
  },
};

const SOCKETS: SourceKind = {
  isNamed: ({ listen }) => listen.length > 0,
  async create(settings) {
    const addresses = listenAddresses(settings);
    if (!addresses) return null;
    const { createListenInput } = await import('../sources/listen/listen-input.ts');
    const options = { showOtherWays: settings.listen.length === 0, encoding: settings.encoding };
    return { all: [createListenInput(addresses, options)] };
  },
};

const DEMO: SourceKind = {
  isNamed: ({ demo }) => demo,
  create: async ({ demo }) =>
    demo ? { all: [(await import('../sources/demo/demo-input.ts')).createDemoInput()] } : null,
};

const COMMANDS: SourceKind = {
  isNamed: ({ command }) => command !== null,
  async create(settings, isViewer) {
    if (!settings.command) return null;
    const passStdin = !inputPaths(settings).includes('-') && !(isViewer && stdinKind() === 'terminal');
    const options = { passStdin, encoding: settings.encoding };
    if (settings.attach) {
      const { createAttachedCommand } = await import('../attach/attached-command.ts');
      const { command, program } = createAttachedCommand(settings.command, options, filtersOf(settings).levels);
      return { all: [command], commands: [command], program };
    }
    const { createCommandInput } = await import('../sources/command/command-input.ts');
    const commands = [createCommandInput(settings.command, options)];
    return { all: commands, commands };
  },
};

const PROCESSES: SourceKind = {
  isNamed: ({ pid }) => pid.length > 0,
  async create(settings) {
    if (settings.pid.length === 0) return null;
    const { createRunningProcesses } = await import('../attach/python/running-processes.ts');
    const { input, program } = await createRunningProcesses(settings.pid, filtersOf(settings).levels);
    return { all: [input], program };
  },
};

const CONTROL: SourceKind = {
  isNamed: () => false,
  async create(settings) {
    if (settings.control === null) return null;
    const control = (await import('../attach/python/control.ts')).createControl(
      settings.control,
      filtersOf(settings).levels,
    );
    return { all: [control], program: control };
  },
};

const SOURCE_KINDS: readonly SourceKind[] = [FILES, SOCKETS, DEMO, COMMANDS, PROCESSES, CONTROL];

export async function createInputs(settings: Settings, isViewer: boolean): Promise<Inputs> {
  let inputs: Inputs = { all: [], files: null, pipe: null, commands: [], program: null };
  for (const kind of SOURCE_KINDS) {
    const added = await kind.create(settings, isViewer);
    inputs = { ...inputs, ...added, all: [...inputs.all, ...(added?.all ?? [])] };
  }
  return inputs;
}

export function namesAnInput(settings: Settings): boolean {
  return SOURCE_KINDS.some((kind) => kind.isNamed(settings));
}

export function stdinKind(): 'terminal' | 'pipe' | 'file' | 'device' {
  if (isatty(0)) return 'terminal';
  const stats = fstatSync(0);
  if (stats.isCharacterDevice()) return 'device';
  return stats.isFile() || stats.isDirectory() ? 'file' : 'pipe';
}

/** The files to read, with `-` for stdin. Beside `--listen`, stdin is read when something is piped or redirected to it. */
export function inputPaths(settings: Settings): readonly string[] {
  if (SOURCE_KINDS.some((kind) => kind !== SOCKETS && kind.isNamed(settings))) return settings.files;
  const kind = stdinKind();
  return kind === 'terminal' || (kind === 'device' && SOCKETS.isNamed(settings)) ? [] : ['-'];
}

/** The addresses for `--listen`, where an empty list means the defaults, or null when nothing listens. */
export function listenAddresses(settings: Settings): readonly string[] | null {
  const hasNoInput = !namesAnInput(settings) && stdinKind() === 'terminal';
  return SOCKETS.isNamed(settings) || hasNoInput ? settings.listen : null;
}
