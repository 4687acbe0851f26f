import { isUtf8 } from 'node:buffer';
import { MAX_FRAME_BYTES, MAX_RECORD_BYTES } from '../../record/limits.ts';
import { type Framer, type MessageSink, notALog, tooLarge, WireError } from './framer.ts';
import { HttpFramer } from './http-framer.ts';
import { asWholeLines, REQUEST_LINE } from './http-request.ts';
import { PendingBytes } from './pending-bytes.ts';
import { PickleFramer } from './pickle-framer.ts';
import { CountedSyslogFramer, emitSyslog, PRIORITY, TerminatedSyslogFramer } from './syslog-framers.ts';

/** Lines of text or JSON pass straight through: the scanner cuts them, as it does a pipe's. */
class LineFramer implements Framer {
  readonly awaitsRest = false;
  unfinishedBytes = 0;

  constructor(private readonly sink: MessageSink) {}

  write(chunk: Buffer): void {
    const afterNewline = chunk.lastIndexOf(0x0a) + 1;
    const unfinished = (afterNewline > 0 ? 0 : this.unfinishedBytes) + chunk.length - afterNewline;
    this.unfinishedBytes = Math.min(unfinished, MAX_RECORD_BYTES);
    this.sink.message('lines', chunk);
  }

  idle(): void {}

  end(): void {}
}

const FRAMERS = {
  pickle: PickleFramer,
  syslog: TerminatedSyslogFramer,
  countedSyslog: CountedSyslogFramer,
  http: HttpFramer,
  lines: LineFramer,
} satisfies Record<string, new (sink: MessageSink) => Framer>;

type Protocol = keyof typeof FRAMERS;

const OPENING_BYTES = 256;
// The control characters that no text has: all but the bell, white space and escape.
const BINARY = /[\x00-\x06\x0e-\x1a\x1c-\x1f]/;
// After its length: a mark, an empty dict or a protocol number.
const PICKLE_OPENING = /^.{4}(?:[(}\x80]|$)/s;

/** The protocol that these first bytes start, or null when it takes more to tell. Throws for what is none. */
function recognise(pending: PendingBytes, isComplete: boolean): Protocol | null {
  const opening = pending.text(OPENING_BYTES);
  // The high byte of a length within the limit.
  if (opening.charCodeAt(0) <= MAX_FRAME_BYTES >>> 24) return 'pickle';
  if (PRIORITY.test(opening)) return 'syslog';
  if (/^[1-9]\d{0,11} <\d{1,3}>/.test(opening)) return 'countedSyslog';
  if (isBinary(opening)) {
    if (opening.length < 4 && !isComplete) return null;
    if (opening.startsWith('\x16\x03')) throw new WireError('began a TLS handshake', 'connect without TLS');
    throw PICKLE_OPENING.test(opening) ? tooLarge('a frame') : notALog();
  }
  const lineLength = pending.lineLength();
  if (/^[A-Z]+ (?:[/*?]|http)/.test(opening)) {
    // Only its end tells a request from a line such as `GET /health 200`, and HTTPHandler's hold a whole record.
    if (lineLength > 0) return REQUEST_LINE.test(pending.text(lineLength)) ? 'http' : 'lines';
    if (pending.length > MAX_FRAME_BYTES) return 'http';
    return isComplete ? 'lines' : null;
  }
  // HTTPHandler sends its `url` as it was given, even without a slash.
  if (/^(?:GET|POST) \S+ HTTP\/1\.[01]\r\n|^GET \S+\?name=\S+&msg=/.test(opening)) return 'http';
  return lineLength > 0 || opening.length === OPENING_BYTES || isComplete ? 'lines' : null;
}

function isBinary(opening: string): boolean {
  const start = opening.slice(0, 4);
  if (BINARY.test(start) || start.includes('\xff\xff')) return true;
  // A stray control character is no reason to refuse text, nor is another encoding. Both at once are.
  return BINARY.test(opening) && !isUtf8(Buffer.from(opening.replace(/[\x80-\xff]{1,3}$/, ''), 'latin1'));
}

/** Frames a connection in whichever protocol its first bytes turn out to be. */
export class AnyFramer implements Framer {
  private readonly opening = new PendingBytes();
  private framer: Framer | null = null;

  constructor(private readonly sink: MessageSink) {}

  write(chunk: Buffer): void {
    if (this.framer) this.framer.write(chunk);
    else {
      this.opening.append(chunk);
      this.decide(false);
    }
  }

  private decide(isComplete: boolean): void {
    const { opening } = this;
    const protocol = opening.length > 0 ? recognise(opening, isComplete) : null;
    if (!protocol) return;
    this.framer = new FRAMERS[protocol](this.sink);
    this.framer.write(opening.take(opening.length));
  }

  idle(): void {
    this.framer?.idle();
  }

  end(): void {
    this.decide(true);
    this.framer?.end();
  }

  get unfinishedBytes(): number {
    return this.framer?.unfinishedBytes ?? this.opening.length;
  }

  get awaitsRest(): boolean {
    return this.framer?.awaitsRest ?? false;
  }
}

/** Hands on what one datagram holds. Nothing goes on in the next one. Throws WireError. */
export function frameDatagram(datagram: Buffer, sink: MessageSink): void {
  if (datagram.length === 0) return;
  const pending = new PendingBytes();
  pending.append(datagram);
  const protocol = recognise(pending, true);
  if (protocol === 'syslog') emitSyslog(sink, datagram);
  else if (protocol === 'lines' || protocol === 'http') sink.message('lines', asWholeLines(datagram));
  else if (protocol) {
    const framer = new FRAMERS[protocol](sink);
    framer.write(datagram);
    framer.end();
  }
}
