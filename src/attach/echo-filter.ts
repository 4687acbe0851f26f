import { MAX_RECORD_BYTES } from '../record/limits.ts';

/** Echoes that may be awaited at once: as many as a transport on another thread may fall behind by. */
const MOST_AWAITED = 100_000;
const MOST_AWAITED_BYTES = 4 * MAX_RECORD_BYTES;
/** How many of the latest announcements may match a part of a line. An older one may never be coming. */
const LATEST = 16;

/** Bytes are held as latin1 strings, which a Map can look up. */
interface Echo {
  /** The next line that is awaited, with its newline if it has one. */
  line: string;
  rest: string;
}

/**
 * Removes from a program's output the text that its handlers print for records that logview has whole. Each echo is
 * announced before it is printed. Other processes may print in between, so it is matched a line at a time.
 */
export class EchoFilter {
  /** Oldest first. */
  private readonly awaited = new Set<Echo>();
  /** Kept, since a new one would have to pass over all that were removed. */
  private readonly oldest = this.awaited.values();
  private readonly byLine = new Map<string, Echo[]>();
  private readonly latest: Echo[] = [];
  private awaitedBytes = 0;
  private unfinishedLine = '';

  constructor(private readonly emit: (text: Buffer) => void) {}

  get holdsText(): boolean {
    return this.unfinishedLine !== '';
  }

  announce(text: Buffer): void {
    const echo = { line: '', rest: text.toString('latin1') };
    this.awaited.add(echo);
    this.awaitedBytes += text.length;
    this.awaitNextLine(echo);
    if (this.latest.push(echo) > LATEST) this.latest.shift();
    while (this.awaited.size > MOST_AWAITED || this.awaitedBytes > MOST_AWAITED_BYTES) {
      const oldest = this.oldest.next().value!;
      this.awaitedBytes -= oldest.rest.length;
      oldest.rest = '';
      this.advance(oldest);
    }
  }

  write(bytes: Buffer): void {
    if (this.awaited.size === 0 && !this.holdsText) {
      this.emit(bytes);
      return;
    }
    const text = bytes.toString('latin1');
    let kept = '';
    for (let start = 0; start < text.length; ) {
      const end = text.indexOf('\n', start) + 1;
      this.unfinishedLine += text.slice(start, end || text.length);
      if (end === 0) break;
      kept += this.withoutEchoes(this.unfinishedLine);
      this.unfinishedLine = '';
      start = end;
    }
    if (kept !== '') this.emit(Buffer.from(kept, 'latin1'));
    this.unfinishedLine = this.withoutUnendedEchoes(this.unfinishedLine);
    if (this.awaited.size === 0 || this.unfinishedLine.length > MOST_AWAITED_BYTES) this.flush();
  }

  /** Lets go of an unfinished line: nothing more has come, so it is no echo. */
  flush(): void {
    if (this.holdsText) this.emit(Buffer.from(this.unfinishedLine, 'latin1'));
    this.unfinishedLine = '';
  }

  private withoutEchoes(line: string): string {
    if (this.takeWhole(line)) return '';
    const rest = this.withoutUnendedEchoes(line);
    if (rest !== line && this.takeWhole(rest)) return '';
    // After `print(..., end="")` the echo starts in the middle of a line.
    const echo = this.latest.find((each) => each.line.length > 1 && rest.endsWith(each.line));
    if (echo === undefined) return rest;
    const before = rest.slice(0, -echo.line.length);
    this.advance(echo);
    return before;
  }

  private takeWhole(line: string): boolean {
    const echo = this.byLine.get(line)?.[0];
    if (echo !== undefined) this.advance(echo);
    return echo !== undefined;
  }

  /** For a handler that writes a line in pieces, as `print` does, or that ends its records in another way. */
  private withoutUnendedEchoes(text: string): string {
    let rest = text;
    for (const echo of this.latest) {
      if (echo.line === '' || echo.line.endsWith('\n') || !rest.startsWith(echo.line)) continue;
      rest = rest.slice(echo.line.length);
      this.advance(echo);
    }
    return rest;
  }

  private advance(echo: Echo): void {
    const alike = this.byLine.get(echo.line)!;
    if (alike.length === 1) this.byLine.delete(echo.line);
    else alike.splice(alike.indexOf(echo), 1);
    this.awaitedBytes -= echo.line.length;
    this.awaitNextLine(echo);
  }

  private awaitNextLine(echo: Echo): void {
    const end = echo.rest.indexOf('\n') + 1 || echo.rest.length;
    echo.line = echo.rest.slice(0, end);
    echo.rest = echo.rest.slice(end);
    if (echo.line === '') this.awaited.delete(echo);
    else if (this.byLine.has(echo.line)) this.byLine.get(echo.line)!.push(echo);
    else this.byLine.set(echo.line, [echo]);
  }
}
