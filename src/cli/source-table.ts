import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { CommandOptions } from '../sources/command/command-feed.ts';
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

const COMMAND: SourceKind = {
  isNamed: ({ command }) => command !== null,
  async create(settings, isViewer) {
    if (!settings.command) return null;
    const { command, program } = await createCommand(settings.command, commandOptions(settings, isViewer, 1), settings);
    return { all: [command], commands: [command], program };
  },
};

const SERVICES: SourceKind = {
  isNamed: ({ run, procfile }) => run.length > 0 || procfile !== null,
  async create(settings, isViewer) {
    if (!SERVICES.isNamed(settings)) return null;
    const { listServices, shellCommand } = await import('../sources/command/services.ts');
    const services = listServices(settings.procfile, settings.run);
    const options = commandOptions(settings, isViewer, services.length);
    const labelWidth = Math.max(...services.map(({ name }) => name.length));
    const made = await Promise.all(
      services.map((service) =>
        createCommand(shellCommand(service), { ...options, service: { ...service, labelWidth } }, settings),
      ),
    );
    const commands = made.map(({ command }) => command);
    if (!settings.attach) return { all: commands, commands };
    const { ServicePrograms } = await import('../attach/service-programs.ts');
    const program = new ServicePrograms(new Map(made.map(({ command, program }) => [command.service!, program!])));
    program.setLevels(filtersOf(settings).levels);
    return { all: commands, commands, program };
  },
};

/** Only one command can have logview's stdin, and under the viewer none can have the terminal. */
function commandOptions(settings: Settings, isViewer: boolean, commandCount: number): CommandOptions {
  const isFree = !inputPaths(settings).includes('-') && !(isViewer && stdinKind() === 'terminal');
  const passStdin = isFree && commandCount === 1;
  return { passStdin, hasKeyboard: isViewer && !passStdin, encoding: settings.encoding };
}

async function createCommand(
  argv: readonly string[],
  options: CommandOptions,
  settings: Settings,
): Promise<{ command: CommandInput; program: LiveProgram | null }> {
  if (settings.attach) {
    const { createAttachedCommand } = await import('../attach/attached-command.ts');
    return createAttachedCommand(argv, options, filtersOf(settings).levels);
  }
  const { createCommandInput } = await import('../sources/command/command-input.ts');
  return { command: createCommandInput(argv, options), program: null };
}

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

const SOURCE_KINDS: readonly SourceKind[] = [FILES, SOCKETS, DEMO, COMMAND, SERVICES, PROCESSES, CONTROL];

export async function createInputs(settings: Settings, isViewer: boolean): Promise<Inputs> {
  let inputs: Inputs = { all: [], files: null, pipe: null, commands: [], program: null };
  for (const kind of SOURCE_KINDS) {
    const added = await kind.create(settings, isViewer);
    inputs = { ...inputs, ...added, all: [...inputs.all, ...(added?.all ?? [])] };
  }
  return inputs;
}

/** The names of the services that logview runs, when there is no other input that could bring more. */
export function allServices({ all, commands }: Inputs): string[] {
  return all.length === commands.length ? commands.flatMap(({ service }) => service ?? []) : [];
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
