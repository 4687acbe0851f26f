import { fstatSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { listProcesses, standardFile } from '../command/process-table.ts';

const DESCRIPTOR_PATH = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const LONGEST_WORD = 24;

/** For each name a short one that tells it from the others. */
export function labelsFor(names: readonly string[]): string[] {
  const pipes = names.filter((name) => DESCRIPTOR_PATH.test(name));
  const commands = pipes.map(writerOf);
  return labelsOfFiles(names).map((label, index) => {
    const at = pipes.indexOf(names[index]!);
    return at < 0 ? label : (wordThatTells(commands[at]!, commands) ?? `pipe ${at + 1}`);
  });
}

/** The command that writes to `<(command)`, while it runs and where the system tells. */
function writerOf(path: string): string[] {
  try {
    const pipe = `pipe:[${fstatSync(Number(DESCRIPTOR_PATH.exec(path)![1])).ino}]`;
    const commandOf = (pid: number): string => readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    const writers = listProcesses().filter(({ pid }) => standardFile(pid, 1) === pipe);
    // A shell that has forked for the command still has its parent's command line.
    const writer = writers.find(({ pid, parent }) => commandOf(pid) !== commandOf(parent));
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
