import { type ChildProcess, spawnSync } from 'node:child_process';
import { handlesSignal, listProcesses, type ProcessEntry, startedWith } from './process-table.ts';

/** A child and all that it started, also those that have left its process group or lost their parent. */
export class ProcessFamily {
  /** The start time of each member seen so far, by pid. */
  private known = new Map<number, string>();
  private groupIsOurs: boolean;

  /** `mark` is a `NAME=value` in the child's environment that no other process has. */
  constructor(
    private readonly child: ChildProcess,
    private readonly mark: string,
    hasOwnGroup: boolean,
  ) {
    this.groupIsOurs = hasOwnGroup;
  }

  isAlive(): boolean {
    return this.childRuns() || this.hasMembers();
  }

  /** Asks the system alone, so it also works while the event loop stands still. */
  hasMembers(): boolean {
    return this.members().length > 0;
  }

  /** Each member gets the signal once. */
  signal(signal: NodeJS.Signals): void {
    const leader = this.child.pid!;
    if (process.platform === 'win32') {
      if (this.childRuns()) spawnSync('taskkill', ['/pid', String(leader), '/t', '/f'], { stdio: 'ignore' });
      return;
    }
    const members = this.members();
    if (this.groupIsOurs) send(-leader, signal);
    else this.child.kill(signal);
    for (const { pid, group } of members) if ((this.groupIsOurs ? group : pid) !== leader) send(pid, signal);
  }

  offerSignal(signal: NodeJS.Signals): void {
    for (const { pid } of this.members()) if (handlesSignal(pid, signal)) send(pid, signal);
  }

  /** For a signal that the terminal has already sent to logview's own process group. */
  signalOtherGroups(signal: NodeJS.Signals): void {
    const ownGroup = listProcesses().find(({ pid }) => pid === process.pid)?.group;
    for (const { pid, group } of this.members()) if (group !== ownGroup) send(pid, signal);
  }

  private childRuns(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  private members(): ProcessEntry[] {
    const table = listProcesses();
    const leader = this.child.pid!;
    // Once the child and its group are gone, their number may be given to a stranger.
    if (
      !this.childRuns() &&
      (table.some(({ pid }) => pid === leader) || !table.some(({ group }) => group === leader))
    ) {
      this.groupIsOurs = false;
    }
    const members = new Set(table.filter((entry) => this.recognises(entry)));
    for (const member of members) for (const entry of table) if (entry.parent === member.pid) members.add(entry);
    this.known = new Map([...members].map(({ pid, started }) => [pid, started]));
    return [...members];
  }

  private recognises({ pid, group, started }: ProcessEntry): boolean {
    if (this.childRuns() && pid === this.child.pid) return true;
    if (this.groupIsOurs && group === this.child.pid) return true;
    return this.known.get(pid) === started || startedWith(pid, this.mark);
  }
}

function send(target: number, signal: NodeJS.Signals): void {
  try {
    process.kill(target, signal);
  } catch {
    // It has just ended, or now belongs to another user.
  }
}
