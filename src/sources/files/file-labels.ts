import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { listProcesses, type ProcessEntry, standardFile } from '../command/process-table.ts';
import { statIfThere } from './descriptor.ts';

const DESCRIPTOR_PATH = /^\/(?:dev|proc\/self)\/fd\/\d+$/;
const LONGEST_WORD = 24;

/** For each name a short one that tells it from the others. */
export function labelsFor(names: readonly string[]): string[] {
  const pipes = names.filter((name) => DESCRIPTOR_PATH.test(name));
  const commands = pipes.map(writerOf);
  // `tail -f a/app.log` and `tail -f b/app.log` differ only in a folder.
  const files = labelsOfFiles(commands.map((command) => command.at(-1) ?? ''));
  const fileOf = (at: number): string | undefined =>
    /^[\w.-]+\/[\w.-]+$/.test(files[at]!) && files.filter((file) => file === files[at]).length === 1
      ? files[at]
      : undefined;
  return labelsOfFiles(names).map((label, index) => {
    const at = pipes.indexOf(names[index]!);
    return at < 0 ? label : (wordThatTells(commands[at]!, commands) ?? fileOf(at) ?? `pipe ${at + 1}`);
  });
}

/** For a reader that leaves: `<(command)` is no job of the shell's, so Ctrl-C would not stop it. */
export function stillWriting(names: readonly string[]): string | null {
  const pids = names
    .filter((name) => DESCRIPTOR_PATH.test(name))
    .flatMap((pipe) => writersTo(pipe).map(({ pid }) => pid));
  return pids.length > 0 ? `what feeds <(…) is still running: kill ${pids.join(' ')} stops it` : null;
}

function writersTo(path: string): ProcessEntry[] {
  const stats = statIfThere(path);
  return stats ? listProcesses().filter(({ pid }) => standardFile(pid, 1) === `pipe:[${stats.ino}]`) : [];
}

/** The command that writes to `<(command)`, while it runs and where the system tells. */
function writerOf(path: string): string[] {
  try {
    const commandOf = (pid: number): string => readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    // A shell that has forked for the command still has its parent's command line.
    const writer = writersTo(path).find(({ pid, parent }) => commandOf(pid) !== commandOf(parent));
    return writer ? commandOf(writer.pid).split('\0').filter(Boolean) : [];
  } catch {
    return [];
  }
}

/** The program's name, or else the last argument that no other command has: `web` of `kubectl logs -f web`. */
function wordThatTells(command: readonly string[], commands: readonly (readonly string[])[]): string | undefined {
  const taken = new Set(commands.flatMap((other) => (other === command ? [] : other.map((word) => basename(word)))));
  const [program, ...args] = command.map((word) => basename(word));
  const tells = (word: string | undefined): boolean =>
    word !== undefined && /^\p{L}[\p{L}\d._@:-]*$/u.test(word) && word.length <= LONGEST_WORD && !taken.has(word);
  return [program, ...args.reverse()].find(tells);
}

/** A file's own name, after a folder's where that is needed. */
function labelsOfFiles(names: readonly string[]): string[] {
  const parts = names.map((name) => name.split(/[/\\]/).filter((part) => part !== '' && part !== '.'));
  const labels = parts.map((own, index) => {
    const file = own.at(-1) ?? names[index]!;
    const namesakes = parts.filter((other, at) => names[at] !== names[index] && other.at(-1) === own.at(-1));
    if (namesakes.length === 0) return file;
    for (let depth = 2; depth <= own.length; depth++) {
      if (namesakes.every((other) => other.at(-depth) !== own.at(-depth))) return `${own.at(-depth)}/${file}`;
    }
    return names[index]!;
  });
  const isAmbiguous = (index: number): boolean =>
    labels.some((label, at) => label === labels[index] && names[at] !== names[index]);
  return labels.map((label, index) => (isAmbiguous(index) ? names[index]! : label));
}
