import { MAX_FRAME_BYTES } from '../record/limits.ts';

// After the mark: `.` or `+`, the message's name and the length. The agent's channel.py writes these.
const HEADER_BYTES = 21;
const HEADER = /^[.+][0-9a-f]{20}$/;
/** Messages in parts that may be under way at once. Past this, the oldest must have been given up by its writer. */
const MOST_UNFINISHED = 256;
const LARGEST_MESSAGE_BYTES = 4 * MAX_FRAME_BYTES;
const NOTHING: Buffer = Buffer.alloc(0);

export interface FrameSink {
  text(bytes: Buffer): void;
  message(bytes: Buffer): void;
}

/** Takes the agent's messages out of a program's output, and passes both on in the order written. */
export class FrameReader {
  private readonly mark: Buffer;
  private rest = NOTHING;
  private readonly unfinished = new Map<string, { parts: Buffer[]; bytes: number }>();

  constructor(
    mark: string,
    private readonly sink: FrameSink,
  ) {
    this.mark = Buffer.from(`\0${mark}`);
  }

  write(chunk: Buffer): void {
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    let textStart = 0;
    let at = bytes.indexOf(this.mark);
    while (at !== -1) {
      const bodyStart = at + this.mark.length + HEADER_BYTES;
      if (bodyStart > bytes.length) break;
      const header = bytes.toString('latin1', bodyStart - HEADER_BYTES, bodyStart);
      if (!HEADER.test(header)) {
        at = bytes.indexOf(this.mark, at + 1);
        continue;
      }
      const end = bodyStart + Number.parseInt(header.slice(-4), 16);
      if (end > bytes.length) break;
      if (at > textStart) this.sink.text(bytes.subarray(textStart, at));
      this.takePart(header, bytes.subarray(bodyStart, end));
      textStart = end;
      at = bytes.indexOf(this.mark, end);
    }
    const textEnd = at === -1 ? this.startOfCutMark(bytes, textStart) : at;
    if (textEnd > textStart) this.sink.text(bytes.subarray(textStart, textEnd));
    this.rest = bytes.subarray(textEnd);
  }

  end(): void {
    if (this.rest.length > 0) this.sink.text(this.rest);
    this.rest = NOTHING;
  }

  private startOfCutMark(bytes: Buffer, from: number): number {
    for (let at = Math.max(from, bytes.length - this.mark.length + 1); at < bytes.length; at++) {
      if (bytes[at] === 0 && bytes.compare(this.mark, 0, bytes.length - at, at) === 0) return at;
    }
    return bytes.length;
  }

  private takePart(header: string, part: Buffer): void {
    const name = header.slice(1, -4);
    const isLast = header[0] === '.';
    const earlier = this.unfinished.get(name);
    if (isLast && earlier === undefined) {
      this.sink.message(part);
      return;
    }
    const message = earlier ?? { parts: [], bytes: 0 };
    message.bytes += part.length;
    if (message.bytes <= LARGEST_MESSAGE_BYTES) message.parts.push(part);
    if (isLast) {
      this.unfinished.delete(name);
      if (message.bytes <= LARGEST_MESSAGE_BYTES) this.sink.message(Buffer.concat(message.parts));
    } else if (earlier === undefined) {
      if (this.unfinished.size >= MOST_UNFINISHED) this.unfinished.delete(this.unfinished.keys().next().value!);
      this.unfinished.set(name, message);
    }
  }
}
