// The processes before logview in a pipeline. Only Linux tells of them; elsewhere every answer is null.
import { readdirSync, readlinkSync } from 'node:fs';
import { listProcesses, standardFile } from './process-table.ts';

const isTerminal = (file: string | null): boolean => /^\/dev\/(?:tty|pts\/)/.test(file ?? '');

/** Those that write to logview's stdin, those that write to theirs, and so on. */
function upstreamProcesses(): number[] {
  if (process.platform !== 'linux') return [];
  const outputs = listProcesses().map(({ pid }) => ({ pid, output: standardFile(pid, 1) }));
  const found = new Set([process.pid]);
  for (const reader of found) {
    const input = standardFile(reader, 0);
    if (input === null || input.startsWith('/dev/')) continue;
    for (const { pid, output } of outputs) if (output === input) found.add(pid);
  }
  return [...found].slice(1);
}

/** Whether the pipeline leaves its stderr out of the pipe, for want of `2>&1`. Null when no producer can be seen. */
export function stderrMissesPipe(): boolean | null {
  const streams = upstreamProcesses().map((pid) => [standardFile(pid, 1), standardFile(pid, 2)] as const);
  if (streams.length === 0) return null;
  return !streams.some(([stdout, stderr]) => stdout === stderr);
}

/** Whether a producer has the terminal as its stdin. Null when none can be seen. */
export function producerHasKeyboard(): boolean | null {
  const producers = upstreamProcesses();
  return producers.length === 0 ? null : producers.some((pid) => isTerminal(standardFile(pid, 0)));
}

/** Whoever asks for a password opens /dev/tty, and a program such as sudo cannot be looked into at all. */
export function mayAskForPassword(): boolean {
  const producers = upstreamProcesses();
  try {
    const filesOf = (pid: number): string[] =>
      readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
    return producers.length === 0 || producers.some((pid) => filesOf(pid).includes('/dev/tty'));
  } catch {
    return true;
  }
}
