// The commands of `--run` and `--procfile`.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError, UsageError } from '../../record/problems.ts';

export interface Service {
  readonly name: string;
  /** For the shell. */
  readonly script: string;
  readonly folder?: string;
}

const NAME = String.raw`\w[\w.-]*`;
const SHELL_WORD =
  /^(?:[.:!]|cd|command|eval|exec|exit|export|kill|read|set|source|time|trap|type|ulimit|umask|wait)(?:\s|$)/;

function parseService(text: string): Service {
  const [, name, script] = new RegExp(`^(${NAME})=\\s*(\\S.*)$`, 's').exec(text) ?? [];
  if (name !== undefined && script !== undefined) return { name, script };
  throw new UsageError(`--run takes NAME=COMMAND, not "${text}": write --run 'web=python app.py', say`);
}

/** As with Heroku's tools, the commands run in the Procfile's own folder. */
function readProcfile(path: string): Service[] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${describeError(error)}: name a Procfile after --procfile`);
  }
  const services = text.split('\n').flatMap((line, index) => {
    if (/^\s*(?:#|$)/.test(line)) return [];
    const [, name, script] = new RegExp(`^(${NAME})\\s*:\\s*(\\S.*)$`).exec(line.trim()) ?? [];
    if (name !== undefined && script !== undefined) return [{ name, script, folder: dirname(path) }];
    throw new UsageError(`${path}, line ${index + 1}, names no service: write NAME: COMMAND`);
  });
  if (services.length === 0) throw new UsageError(`${path} names no service: write a line such as web: python app.py`);
  return services;
}

/** `procfile` is empty for the usual name. */
export function listServices(procfile: string | null, runs: readonly string[]): Service[] {
  const services = [...(procfile === null ? [] : readProcfile(procfile || 'Procfile')), ...runs.map(parseService)];
  const twin = services.find(({ name }, index) => services.findIndex((other) => other.name === name) < index);
  if (twin) throw new UsageError(`two services are called ${twin.name}: give each a name of its own`);
  return services;
}

export function shellCommand({ script }: Service): string[] {
  if (process.platform === 'win32') return [process.env.ComSpec ?? 'cmd.exe', '/d', '/s', '/c', script];
  // A shell that stays would die of a signal that its program handles, and cut the program's shutdown short.
  const isOneProgram = !/[;|()\n]|(?<![<>])&|^\S*=|^\d*[<>]/.test(script) && !SHELL_WORD.test(script);
  return ['/bin/sh', '-c', isOneProgram ? `exec ${script}` : script];
}
