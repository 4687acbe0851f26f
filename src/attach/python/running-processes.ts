import { closeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LevelSettings } from '../../record/levels.ts';
import { describeError, errorCode, type Reporter, UsageError } from '../../record/problems.ts';
import { OutputPump } from '../../sources/command/output-pump.ts';
import type { Input, InputStatus, Intake, LiveProgram } from '../../sources/input.ts';
import { AgentLink, type AgentSession, SLACK_BYTES } from '../agent-link.ts';
import { admitOtherUsers, createAgentFolder } from './agent-folder.ts';
import { PidTargets } from './pid-targets.ts';

const STEP_MS = 50;
const LOOK_MS = 1000;
/** A server's loop wakes about once a second. */
const ASLEEP_AFTER_MS = 1500;
const MOST_NAMED = 4;

/** `--pid`: puts the agent into Python processes that are running. A null among the pids asks the user for one. */
export async function createRunningProcesses(
  given: ReadonlyArray<number | null>,
  levels: LevelSettings,
): Promise<{ input: Input; program: LiveProgram }> {
  if (process.platform !== 'linux') throw new UsageError('--pid works only on Linux: start the program with --attach');
  const pids = new Set<number>();
  for (const pid of given) pids.add(pid ?? (await (await import('./pick-process.ts')).pickProcess()));
  const link = new AgentLink(levels, { name: `pid:${[...pids].join(',')}` });
  return { input: new RunningProcesses([...pids], link), program: link };
}

class RunningProcesses implements Input {
  private run: { readonly targets: PidTargets; readonly session: AgentSession } | null = null;
  private readonly failures: string[] = [];
  /** Those of which the user has been told that they sleep. */
  private readonly sleepers = new Set<number>();
  private wasAttached = false;
  private isStopped = false;
  private hasEnded = false;

  constructor(
    private readonly pids: readonly number[],
    private readonly link: AgentLink,
  ) {}

  async read(intake: Intake): Promise<void> {
    const reporter: Reporter = {
      note: (message) => intake.note(message),
      fail: (message) => {
        // Ctrl-C may have ended a helper before it began.
        if (this.isStopped) return;
        this.failures.push(message);
        intake.fail(message);
      },
    };
    const session = await this.open(intake, reporter);
    if (session !== null) {
      const { fifo, output, notices } = session;
      const targets = new PidTargets(this.pids, session, reporter);
      this.run = { targets, session };
      const pump = new OutputPump([fifo.reader], {
        write: (_stream, chunk) => output.write(chunk),
        backlog: () => intake.backlog(),
        slackBytes: SLACK_BYTES,
      });
      await this.follow(targets, session, reporter);
      closeSync(fifo.writeFd);
      // The agents leave when the FIFO has no reader.
      if (this.isStopped) fifo.reader.destroy();
      else await pump.finish();
      output.end();
      notices.end();
      targets.look();
      if (this.wasAttached && !this.isStopped) intake.note(`${processes(this.pids)} ended`);
      if (!this.wasAttached && this.failures.length === 0) {
        reporter.fail(`${processes(this.pids)} ended before logview got in: start it with logview --attach`);
      }
    }
    this.hasEnded = true;
  }

  stop(): void {
    this.isStopped = true;
  }

  status(): InputStatus {
    if (this.hasEnded && this.wasAttached) return { text: 'ended' };
    if (this.hasEnded) return { text: 'not attached', advice: this.failures.flatMap((line) => line.split(/(?<=:) /)) };
    const attached = this.run?.targets.inState('attached').length ?? 0;
    const asleep = this.sleepers.size;
    if (attached === 0 && asleep > 0) {
      const advice = [
        'The program is asleep, and logview gets in when it next runs.',
        'Give it something to do, such as a request.',
        'If its main thread only waits for other threads, start it with --attach.',
      ];
      return { text: 'waiting for it to wake', advice };
    }
    if (attached === 0) return { text: 'attaching' };
    const text = `attached${attached > 1 ? ` to ${attached}` : ''}${this.run?.session.notices.losses}`;
    const advice = [
      'Attached. Records show here from now on.',
      'For more of them, select a logger in the tree and press 1.',
    ];
    return { text: asleep > 0 ? `${text}, waiting for ${asleep} to wake` : text, advice };
  }

  private async open(intake: Intake, reporter: Reporter): Promise<AgentSession | null> {
    let obstacle = 'it needs a temporary folder with a FIFO in it';
    try {
      const folder = createAgentFolder();
      const session =
        folder === null
          ? null
          : this.link.open(intake, folder, { name: 'agent' }, (notice) => this.run?.targets.take(notice));
      if (session !== null && process.getuid?.() === 0) admitOtherUsers(session.folder);
      if (session !== null) return session;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      obstacle = `cannot write in the temporary folder (${describeError(error)})`;
    }
    await sleep(STEP_MS);
    reporter.fail(`cannot attach: ${obstacle}: set TMPDIR to another`);
    return null;
  }

  /** One process is entered at a time, so that a server's other workers go on serving. */
  private async follow(targets: PidTargets, session: AgentSession, reporter: Reporter): Promise<void> {
    let lookedAt = Date.now();
    while (!this.isStopped && targets.inState('new', 'due', 'other', 'asked', 'attached').length > 0) {
      const [due] = targets.inState('due');
      await (due ? targets.enter(due) : sleep(STEP_MS));
      session.notices.read();
      this.wasAttached ||= targets.inState('attached').length > 0;
      if (targets.inState('due').length > 0) continue;
      // Every Python has refused, and only a shell or the like is left.
      if (!this.wasAttached && targets.inState('asked').length === 0) return;
      if (Date.now() - lookedAt >= LOOK_MS) {
        targets.look();
        lookedAt = Date.now();
      }
      this.tellOfSleepers(targets, reporter);
    }
  }

  private tellOfSleepers(targets: PidTargets, reporter: Reporter): void {
    const asked = targets.inState('asked');
    const awake = [...this.sleepers].filter((pid) => !asked.some((target) => target.pid === pid));
    for (const pid of awake) this.sleepers.delete(pid);
    const entered = targets.inState('attached').flatMap(({ pid }) => (awake.includes(pid) ? [pid] : []));
    if (entered.length > 0) reporter.note(`attached to ${processes(entered)}`);
    const fresh = asked.filter(({ pid }) => !this.sleepers.has(pid));
    if (fresh.length === 0 || fresh.some(({ askedAt = 0 }) => Date.now() - askedAt < ASLEEP_AFTER_MS)) return;
    for (const { pid } of fresh) this.sleepers.add(pid);
    const names = processes(fresh.map(({ pid }) => pid));
    reporter.note(
      `waiting for ${names} to wake: logview gets in when the main thread next runs, as on a request; if it never does, use --attach`,
    );
  }
}

function processes(pids: readonly number[]): string {
  if (pids.length > MOST_NAMED) return `${pids.length} processes`;
  return pids.length === 1 ? `process ${pids[0]}` : `processes ${pids.join(', ')}`;
}
