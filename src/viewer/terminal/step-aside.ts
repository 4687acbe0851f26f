import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readvSync } from 'node:fs';
import { type Batch, CONTINUES, HAS_LEVEL } from '../../record/batch.ts';
import { errorCode } from '../../record/problems.ts';
import { harmless } from '../../render/harmless.ts';
import { mayAskForPassword, producerHasKeyboard } from '../../sources/command/upstream.ts';
import type { Conversation } from '../../sources/conversation.ts';

const CONTEXT_LINES = 10;
// Stepping over a line that logs brings the next prompt within this time.
const AFTER_RECORD_MS = 400;
// For a program that goes on without logging.
const AFTER_ANSWER_MS = 2500;
const SECOND_INTERRUPT_MS = 2000;
const BANNER = 'logview: the program is waiting for you. The viewer comes back when it goes on.\n';
const HIDDEN_TYPING = 'logview: it may be asking for a password, so what you type is not shown.\n';

/**
 * Whether another process waits in a read of the terminal, and so takes every key. Linux lets one reader in at a time,
 * and turns a non-blocking one away even when it asks for no bytes. Other systems do not tell.
 */
function isTerminalBeingRead(): boolean {
  if (process.platform !== 'linux') return false;
  let fd: number | undefined;
  try {
    fd = openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
    // `readSync` would answer for no bytes without asking the system.
    readvSync(fd, [Buffer.alloc(0)]);
    return false;
  } catch (error) {
    return errorCode(error) === 'EAGAIN';
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function stty(...settings: string[]): string {
  const { stdout } = spawnSync('sh', ['-c', 'stty "$@" </dev/tty', 'sh', ...settings], { encoding: 'latin1' });
  return stdout?.trim() ?? '';
}

/** Lends the terminal to a pipe's producer while that asks for input, as a debugger does, and shows what it writes. */
export class StepAside {
  private isAside = false;
  private interruptedAt = Number.NEGATIVE_INFINITY;
  /** The place in the conversation up to which it is on the normal screen. */
  private shownUpTo = 0;
  /** Whether the system has shown the producer reading, so that its prompts need not be guessed at. */
  private isReadSeen = false;
  private waitedAt = 0;
  private hasLogged = false;
  private modesBefore: string | null = null;
  /** Where the conversation stood when a prompt turned out to come from a producer without a keyboard. */
  private ignoredAt = -1;

  constructor(private readonly conversation: Conversation) {
    conversation.onChange = () => this.passOn();
  }

  /** Ask only while in the foreground. */
  isWanted(): boolean {
    const { conversation } = this;
    if (isTerminalBeingRead()) {
      this.isReadSeen = true;
      return true;
    }
    // A program that waits with `select`, as Node does, or one on another system, is known only by its prompt.
    if (this.isReadSeen || !conversation.prompt?.endsWith(' ') || this.ignoredAt === conversation.length) return false;
    if (this.isAside || producerHasKeyboard() !== false) return true;
    this.ignoredAt = conversation.length;
    return false;
  }

  /** Call with the terminal given back. Before the screen was ever taken, the producer's own modes still hold. */
  begin(wasTaken: boolean): void {
    const { conversation } = this;
    this.isAside = conversation.isOverheard = true;
    this.waitedAt = performance.now();
    this.hasLogged = false;
    if (wasTaken) process.stdout.write(BANNER);
    // Giving the terminal back has turned on the echo that a password's prompt had turned off.
    const asksForSecret = conversation.unfinishedLine === null ? mayAskForPassword() : conversation.asksForSecret;
    if (wasTaken && asksForSecret) {
      this.modesBefore = stty('-g');
      stty('-echo');
      process.stdout.write(HIDDEN_TYPING);
    }
    process.stdout.write(this.unshown().split('\n').slice(-CONTEXT_LINES).join('\n'));
  }

  observe({ flags, count }: Batch): void {
    this.hasLogged ||=
      this.isAside && flags.subarray(0, count).some((flag) => (flag & (HAS_LEVEL | CONTINUES)) === HAS_LEVEL);
  }

  /** Whether the user has just pressed Ctrl-C at the producer's prompt. */
  get wasInterrupted(): boolean {
    return this.isAside && performance.now() - this.interruptedAt < SECOND_INTERRUPT_MS;
  }

  /** A debugger outlives Ctrl-C, and so must the viewer. A second one right after it is meant for all. */
  leavesInterruptToProducer(): boolean {
    if (!this.isAside || this.wasInterrupted) return false;
    this.interruptedAt = performance.now();
    return true;
  }

  /** Whether the producer has gone on for long enough. */
  isOver(): boolean {
    if (!this.isWanted())
      return performance.now() - this.waitedAt >= (this.hasLogged ? AFTER_RECORD_MS : AFTER_ANSWER_MS);
    this.waitedAt = performance.now();
    this.hasLogged = false;
    return false;
  }

  end(): void {
    if (!this.isAside) return;
    this.isAside = false;
    this.isReadSeen = false;
    this.interruptedAt = Number.NEGATIVE_INFINITY;
    this.conversation.takeAsAnswered();
    this.conversation.isOverheard = false;
    // The producer has put back the modes that it found, which were the viewer's.
    if (this.modesBefore) stty(this.modesBefore);
    this.modesBefore = null;
  }

  private passOn(): void {
    if (this.isAside) process.stdout.write(this.unshown());
  }

  private unshown(): string {
    const said = this.conversation.since(this.shownUpTo);
    this.shownUpTo = this.conversation.length;
    return harmless(said.map(({ text }) => text).join(''));
  }
}
