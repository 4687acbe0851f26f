import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LevelSettings } from '../../record/levels.ts';
import { OFF, WARNING } from '../../record/levels.ts';
import { ROOT_NAME } from '../../record/logger-table.ts';
import { describeError, errorCode, UsageError } from '../../record/problems.ts';
import type { Input, InputStatus, Intake, LiveProgram } from '../../sources/input.ts';

const ADDRESS = /^(?:(?:\[([\da-f:.]+)\]|([^\s:/[\]]+))?:)?(\d{1,5})$/i;
const TIMEOUT_MS = 3000;
/** A program that starts together with logview is not listening yet. */
const STARTING_ATTEMPTS = 15;
const RETRY_MS = 200;

/** Sends level changes to a program that runs `logging.config.listen`. */
export function createControl(address: string, levels: LevelSettings): Input & LiveProgram {
  const [, ipv6, name, digits] = ADDRESS.exec(address) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65535)) {
    throw new UsageError(`--control ${address} is not an address: write HOST:PORT, as in localhost:9030`);
  }
  return new Control(ipv6 ?? name ?? '127.0.0.1', port, levels);
}

class Control implements Input, LiveProgram {
  private readonly address: string;
  private intake: Intake | null = null;
  /** The levels that the program has been given. */
  private readonly sent = new Map<string, number>();
  /** One change at a time: the listener takes each on a thread of its own. */
  private sending: Promise<void> = Promise.resolve();
  private isUnreachable = false;
  private isStopped = false;

  constructor(
    private readonly host: string,
    private readonly port: number,
    private wanted: LevelSettings,
  ) {
    this.address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  }

  read(intake: Intake): Promise<void> {
    this.intake = intake;
    return this.enqueue(intake, STARTING_ATTEMPTS);
  }

  stop(): void {
    this.isStopped = true;
  }

  status(): InputStatus {
    return { text: `${this.isUnreachable ? 'cannot reach' : 'controls'} ${this.address}` };
  }

  setLevels(levels: LevelSettings): void {
    this.wanted = levels;
    if (this.intake) void this.enqueue(this.intake, 1);
  }

  /** The listener never answers. */
  setup(): null {
    return null;
  }

  explainRecord(): string[] {
    return [];
  }

  private enqueue(intake: Intake, attempts: number): Promise<void> {
    this.sending = this.sending.then(() => this.sendChanges(intake, attempts));
    return this.sending;
  }

  private async sendChanges(intake: Intake, attempts: number): Promise<void> {
    const changes = changesBetween(this.sent, this.wanted);
    if (changes.size === 0) return;
    try {
      await deliver(this.host, this.port, frameOf(changes));
      for (const [name, level] of changes) {
        if (level === null) this.sent.delete(name);
        else this.sent.set(name, level);
      }
      this.isUnreachable = false;
    } catch (error) {
      if (attempts > 1 && errorCode(error) === 'ECONNREFUSED' && !this.isStopped) {
        await sleep(RETRY_MS);
        return this.sendChanges(intake, attempts - 1);
      }
      this.isUnreachable = true;
      const advice = `check that the program runs logging.config.listen(${this.port}).start()`;
      intake.fail(`cannot send levels to ${this.address}: ${describeError(error)}: ${advice}`);
    }
  }
}

/** Null takes a level back. OFF only hides: sent, it would empty the program's own logs. */
function changesBetween(sent: LevelSettings, wanted: LevelSettings): Map<string, number | null> {
  const changes = new Map<string, number | null>();
  for (const name of sent.keys()) if (!wanted.has(name)) changes.set(name, null);
  for (const [name, level] of wanted) if (level !== OFF && level !== sent.get(name)) changes.set(name, level);
  return changes;
}

/** Always incremental: a full configuration would remove the program's handlers. */
function frameOf(changes: ReadonlyMap<string, number | null>): Buffer {
  const named = [...changes].filter(([name]) => name !== ROOT_NAME);
  const json = JSON.stringify({
    version: 1,
    incremental: true,
    loggers: Object.fromEntries(named.map(([name, level]) => [name, { level: level ?? 0 }])),
    ...(changes.has(ROOT_NAME) && { root: { level: changes.get(ROOT_NAME) ?? WARNING } }),
  });
  const frame = Buffer.from(`\0\0\0\0${json}`);
  frame.writeUInt32BE(frame.length - 4);
  return frame;
}

/** The listener closes the connection once it has applied the change. */
function deliver(host: string, port: number, frame: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port, timeout: TIMEOUT_MS });
    socket.on('timeout', () => socket.destroy(socket.connecting ? new Error('connection timed out') : undefined));
    socket.on('error', reject).on('close', () => resolve());
    socket.resume().end(frame);
  });
}
