import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode, type Reporter } from '../../record/problems.ts';
import { listProcesses, type ProcessEntry } from '../../sources/command/process-table.ts';
import type { AgentSession } from '../agent-link.ts';
import type { AgentNotice } from '../agent-notices.ts';
import { enterByGdb, enterByRemoteExec } from './enter-process.ts';
import { commandOf, inspectProcess, isAtLeast, openFilesOf, type PythonProcess, pathOf } from './python-process.ts';
import { ALREADY_ATTACHED, NO_SUCH_PROCESS, obstacleIn, whyNotPython } from './refusals.ts';

/** Python's own helper, which logs nothing and sleeps for good. */
const RESOURCE_TRACKER = 'from multiprocessing.resource_tracker import';

export interface PidTarget {
  readonly pid: number;
  readonly started: string;
  readonly isNamed: boolean;
  /** A `new` one is left until the next look, since most commands that a program runs are over by then. */
  state: 'new' | 'due' | 'other' | 'asked' | 'attached' | 'refused';
  askedAt?: number;
  /** The file that `sys.remote_exec` was given. */
  script?: string;
  /** A link in /proc and where it led: the agent's descriptor, or the executable of an `other`. `exec` changes it. */
  proof?: readonly [link: string, path: string];
}

/** The processes that `--pid` names and their descendants, now and later, and how far the agent has got in each. */
export class PidTargets {
  private readonly byPid = new Map<number, PidTarget>();
  /** A server's workers are all refused for the same reason. */
  private readonly reasonsTold = new Set<string>();

  constructor(
    pids: readonly number[],
    private readonly session: Pick<AgentSession, 'folder' | 'mark'>,
    private readonly reporter: Reporter,
  ) {
    const running = listProcesses();
    for (const pid of pids) {
      const entry = running.find((each) => each.pid === pid);
      if (entry) this.byPid.set(pid, { pid, started: entry.started, isNamed: true, state: 'due' });
      else reporter.fail(`cannot attach to ${pid}: ${NO_SUCH_PROCESS}`);
    }
    this.addDescendants(running, 'due');
  }

  inState(...states: ReadonlyArray<PidTarget['state']>): PidTarget[] {
    return [...this.byPid.values()].filter(({ state }) => states.includes(state));
  }

  /**
   * Forgets those that have ended, and finds those that have begun or have become another program. A script that is
   * still to be read stays, even past logview's end: then it removes itself.
   */
  look(): void {
    const running = listProcesses();
    const alive = new Set(running.map(({ pid, started }) => `${pid} ${started}`));
    for (const target of this.byPid.values()) {
      const isAlive = alive.has(`${target.pid} ${target.started}`);
      if (!isAlive || target.state !== 'asked') removeScript(target);
      if (!isAlive) this.byPid.delete(target.pid);
      else if (target.state === 'new') target.state = 'due';
      else if (target.proof && pathOf(target.proof[0]) !== target.proof[1]) this.mark(target, 'new');
    }
    this.addDescendants(running, 'new');
  }

  async enter(target: PidTarget): Promise<void> {
    const { pid, isNamed } = target;
    if (this.markIfAttached(target)) return;
    const python = inspectProcess(pid);
    if (typeof python !== 'string' && (isNamed || !commandOf(pid).includes(RESOURCE_TRACKER))) {
      const reason = obstacleIn(python, this.session.folder) ?? (await this.ask(target, python));
      if (reason !== null) this.refuse(target, reason);
    } else if (python === 'forbidden' || python === 'gone') this.refuse(target, whyNotPython(pid, python));
    // A shell or a supervisor may have been named for the sake of the Pythons below it.
    else if (isNamed && !this.hasPythonBelow(pid)) this.refuse(target, whyNotPython(pid, 'other'));
    else this.mark(target, 'other', [`/proc/${pid}/exe`, pathOf(`/proc/${pid}/exe`)]);
  }

  take({ kind, pid, detail }: AgentNotice): void {
    const target = this.byPid.get(pid);
    if (target === undefined || target.state === 'attached') return;
    if (kind === 'attached' && !this.markIfAttached(target)) this.mark(target, 'attached');
    else if (kind === 'taken') this.refuse(target, ALREADY_ATTACHED);
    else if (kind === 'failed') this.refuse(target, `the agent could not start (${detail}): use logview --attach`);
  }

  private async ask(target: PidTarget, python: PythonProcess): Promise<string | null> {
    try {
      const script = join(this.session.folder, `../../logview-entry-${randomBytes(8).toString('hex')}.py`);
      if (isAtLeast(python, 14)) target.script = script;
      const reason = await (target.script
        ? enterByRemoteExec(python, this.session, script)
        : enterByGdb(python, this.session));
      // Its answer may have come first.
      if (reason === null && target.state === 'due') Object.assign(target, { state: 'asked', askedAt: Date.now() });
      return reason;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      return `cannot write in the temporary folder (${describeError(error)}): set TMPDIR to another`;
    }
  }

  /** A worker that was forked from an attached process has the agent already. */
  private markIfAttached(target: PidTarget): boolean {
    const proof = openFilesOf(target.pid).find(([, path]) => path === join(this.session.folder, 'output'));
    if (proof) this.mark(target, 'attached', proof);
    return proof !== undefined;
  }

  private mark(target: PidTarget, state: PidTarget['state'], proof?: PidTarget['proof']): void {
    Object.assign(target, { state, proof });
  }

  private refuse(target: PidTarget, reason: string): void {
    this.mark(target, 'refused');
    const isNews = !this.reasonsTold.has(reason) && reason !== NO_SUCH_PROCESS;
    if (target.isNamed || isNews) this.reporter.fail(`cannot attach to ${target.pid}: ${reason}`);
    this.reasonsTold.add(reason);
  }

  private hasPythonBelow(pid: number): boolean {
    return descendantsOf(new Set([pid]), listProcesses()).some((each) => typeof inspectProcess(each.pid) !== 'string');
  }

  private addDescendants(running: readonly ProcessEntry[], state: PidTarget['state']): void {
    for (const { pid, started } of descendantsOf(new Set(this.byPid.keys()), running)) {
      this.byPid.set(pid, { pid, started, isNamed: false, state });
    }
  }
}

/** Parents come before their children. logview may itself be among them, and is left out with its helpers. */
function descendantsOf(known: Set<number>, running: readonly ProcessEntry[]): ProcessEntry[] {
  const found: ProcessEntry[] = [];
  for (const parent of known) {
    for (const entry of running) {
      if (entry.parent !== parent || entry.pid === process.pid || known.has(entry.pid)) continue;
      known.add(entry.pid);
      found.push(entry);
    }
  }
  return found;
}

function removeScript(target: PidTarget): void {
  if (target.script !== undefined) rmSync(target.script, { force: true });
  target.script = undefined;
}
