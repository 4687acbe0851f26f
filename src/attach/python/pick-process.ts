import { isatty } from 'node:tty';
import search from '@inquirer/search';
import { UsageError } from '../../record/problems.ts';
import { listProcesses } from '../../sources/command/process-table.ts';
import { commandOf, inspectProcess } from './python-process.ts';

const PAGE_ROWS = 15;
const INTERRUPTED_STATUS = 130;

interface Candidate {
  readonly value: number;
  readonly name: string;
}

/** Lets the user choose one of their own Python processes, on the terminal. */
export async function pickProcess(): Promise<number> {
  if (!isatty(0) || !isatty(2))
    throw new UsageError('--pid needs a number when there is no terminal: write --pid 1234');
  const candidates = listCandidates(process.stderr.columns || 80);
  if (candidates.length === 0) {
    throw new UsageError("no Python process of yours is running: for another user's, write sudo logview --pid 1234");
  }
  const source = (typed = ''): Candidate[] => {
    const words = typed.toLowerCase().split(' ');
    return candidates.filter(({ text }) => words.every((word) => text.toLowerCase().includes(word)));
  };
  const leaving = new AbortController();
  const onKey = (_: string, key?: { name?: string }): void => void (key?.name === 'escape' && leaving.abort());
  process.stdin.on('keypress', onKey);
  try {
    const question = { message: 'Attach to (type to search):', source, pageSize: PAGE_ROWS };
    return await search(question, { output: process.stderr, clearPromptOnDone: true, signal: leaving.signal });
  } catch {
    return process.exit(INTERRUPTED_STATUS);
  } finally {
    process.stdin.off('keypress', onKey);
  }
}

/** The latest first. A worker is left to its master, which brings it along. */
function listCandidates(columns: number): Array<Candidate & { readonly text: string }> {
  const pythons = listProcesses().filter(({ pid }) => {
    const found = inspectProcess(pid);
    return typeof found !== 'string' && found.uid === process.geteuid?.();
  });
  const commands = new Map(pythons.map(({ pid }) => [pid, commandOf(pid)]));
  const isWorker = ({ pid, parent }: { pid: number; parent: number }): boolean =>
    commands.has(parent) &&
    (commands.get(parent) === commands.get(pid) || / from multiprocessing\./.test(commands.get(pid)!));
  return pythons
    .filter((entry) => !isWorker(entry))
    .sort((one, other) => Number(other.started) - Number(one.started))
    .map(({ pid }) => {
      const workers = pythons.filter((entry) => entry.parent === pid && isWorker(entry)).length;
      const remark = workers > 0 ? `  (and ${workers} below it)` : '';
      // A command line may hold anything, and must not steer the terminal.
      const command = commands.get(pid)!.replace(/\p{Cc}+/gu, ' ');
      const short = `${String(pid).padStart(7)}  ${command.replace(/^\S*\//, '')}`;
      const room = columns - remark.length - 4;
      return {
        value: pid,
        text: `${pid} ${command}`,
        name: (short.length > room ? `${short.slice(0, room - 1)}…` : short) + remark,
      };
    });
}
