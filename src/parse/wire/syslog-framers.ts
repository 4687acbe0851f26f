import { MAX_FRAME_BYTES } from '../../record/limits.ts';
import { BufferingFramer } from './buffering-framer.ts';
import { cutShort, type MessageSink, notALog, tooLarge } from './framer.ts';

const NUL = 0x00;
const NEWLINE = 0x0a;
export const PRIORITY = /^<\d{1,3}>/;
const LONGEST_PRIORITY = '<191>'.length;

/** Hands on one message without the NUL that SysLogHandler ends it with. */
export function emitSyslog(sink: MessageSink, frame: Buffer): void {
  const message = frame.at(-1) === NUL ? frame.subarray(0, -1) : frame;
  if (message.length > MAX_FRAME_BYTES) throw tooLarge('a syslog message');
  if (message.length > 0) sink.message('syslog', message);
}

/** RFC 6587's octet counting: `LENGTH <pri>...`. */
export class CountedSyslogFramer extends BufferingFramer {
  protected advance(): boolean {
    const { pending } = this;
    // Some senders add a terminator that their count leaves out.
    if (pending.at(0) === NEWLINE || pending.at(0) === NUL || pending.at(0) === 0x0d) {
      pending.skip(1);
      return true;
    }
    const count = /^(\d+)(?: |$)/.exec(pending.text(16));
    if (!count) throw notALog();
    const length = Number(count[1]);
    if (length > MAX_FRAME_BYTES || count[0].length === 16) throw tooLarge('a syslog message');
    if (!count[0].endsWith(' ') || pending.length < count[0].length + length) return false;
    pending.skip(count[0].length);
    emitSyslog(this.sink, pending.take(length));
    return true;
  }

  end(): void {
    if (this.awaitsRest) throw cutShort('a syslog message');
  }
}

/**
 * Messages that end in a NUL, as SysLogHandler's do, or in a newline. Python's hold newlines of their own, so a
 * newline only ends a message when `<pri>` or a pause follows, and not at all once the client has used a NUL.
 */
export class TerminatedSyslogFramer extends BufferingFramer {
  private terminator: typeof NUL | typeof NEWLINE | null = null;
  /** How many pending bytes are known to hold no end of each kind. */
  private withoutNul = 0;
  private withoutBreak = 0;

  protected advance(): boolean {
    const bytes = this.pending.view();
    const nul = bytes.indexOf(NUL, this.withoutNul);
    this.withoutNul = nul < 0 ? bytes.length : nul;
    if (nul >= 0) this.terminator ??= NUL;
    const newline = this.terminator === NUL ? -1 : this.findBreak(bytes.subarray(0, this.withoutNul));
    if (newline >= 0) this.terminator ??= NEWLINE;
    const last = newline >= 0 ? newline : nul;
    if (last >= 0) this.emit(last + 1);
    else if (bytes.length > MAX_FRAME_BYTES) throw tooLarge('a syslog message');
    return last >= 0;
  }

  private findBreak(bytes: Buffer): number {
    for (let at = bytes.indexOf('\n<', this.withoutBreak); at >= 0; at = bytes.indexOf('\n<', at + 1)) {
      if (PRIORITY.test(bytes.toString('latin1', at + 1, at + 1 + LONGEST_PRIORITY))) return at;
    }
    this.withoutBreak = Math.max(bytes.length - LONGEST_PRIORITY, 0);
    return -1;
  }

  private emit(length: number): void {
    this.withoutNul = Math.max(this.withoutNul - length, 0);
    this.withoutBreak = 0;
    emitSyslog(this.sink, this.pending.take(length));
  }

  /** A sender may leave the terminator off its last message, which is then whole already. */
  override get awaitsRest(): boolean {
    return false;
  }

  override idle(): void {
    const { length } = this.pending;
    if (length > 0 && this.terminator !== NUL && this.pending.at(length - 1) === NEWLINE) this.emit(length);
  }

  end(): void {
    this.emit(this.pending.length);
  }
}
