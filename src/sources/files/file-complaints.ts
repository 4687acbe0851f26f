import { fstatSync, type Stats } from 'node:fs';
import { describeError, errorCode } from '../../record/problems.ts';
import { ArchiveError } from './content/archive.ts';
import { looksBinary, sniffForeignFormat } from './content/sniff.ts';
import { isSameFile } from './descriptor.ts';

const STDOUT_FD = 1;

const REMEDIES: Readonly<Record<string, string>> = {
  ENOENT: 'check the name, or wait for it with --follow',
  EACCES: 'check its permissions',
  EMFILE: 'raise `ulimit -n`, or use --no-merge',
};

/** A path as it would have to be typed. */
function quoted(path: string): string {
  return /^[\w./+:@%=,-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** An input that is not read, and a whole message that says why. */
class Refusal extends Error {}

export function describeFailure(name: string, error: unknown): string {
  if (error instanceof Refusal) return error.message;
  if (error instanceof ArchiveError) return `cannot read all of ${name}: ${error.message}`;
  const remedy = REMEDIES[errorCode(error) ?? ''];
  return `cannot read ${name}: ${describeError(error)}${remedy ? `: ${remedy}` : ''}`;
}

/** Why what was opened is not to be read, if there is a reason. */
export function objectionTo(name: string, stats: Stats): Error | undefined {
  if (stats.isDirectory()) return new Refusal(`${name} is a directory: name it as an argument`);
  if (stats.isFile() && isSameFile(stats, fstatSync(STDOUT_FD))) {
    return new Refusal(`${name} is also the output, and would grow without end: write to another file`);
  }
  return undefined;
}

export function refuseUnlessText(path: string, sample: Buffer): void {
  const foreign = sniffForeignFormat(sample);
  const typed = quoted(path);
  if (foreign) throw new Refusal(`${path} is ${foreign.kind}: read it with \`${foreign.command} ${typed} | logview\``);
  if (looksBinary(sample)) throw new Refusal(`${path} is a binary file: to read it anyway, use \`logview < ${typed}\``);
}

/** A file that opens with a carriage return is a progress bar, and gets no hint. */
export function hintAboutLineEnds(path: string, sample: Buffer): string | undefined {
  if (!/^(?:[^\r\n]+\r){2}[^\n]*$/.test(sample.toString('latin1'))) return undefined;
  return `${path} has only carriage returns for line ends, and is too long to be cut at them: use \`tr '\\r' '\\n' < ${quoted(path)} | logview\``;
}

/** A stream is never refused, but it may be worth a hint. */
export function hintAboutStream(name: string, head: Buffer): string | undefined {
  const foreign = sniffForeignFormat(head);
  return foreign ? `${name} looks like ${foreign.kind}: unpack it first, with \`${foreign.command} FILE\`` : undefined;
}
