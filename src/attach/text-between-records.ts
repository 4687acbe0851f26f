import { type Batch, CONTINUES, HAS_LEVEL } from '../record/batch.ts';
import type { Source } from '../record/source.ts';
import type { Feed, Intake } from '../sources/input.ts';

const NEWLINE = 0x0a;
const INDENTS = [0x09, 0x20];

/**
 * An attached program's text. Plain lines continue a text record, such as a warning, but not across a record from the
 * agent: a print after that stands alone.
 */
export class TextBetweenRecords {
  private readonly source: Source & { firstLine: number };
  private feed: Feed;
  private lines = 0;
  private isAtLineStart = true;
  private endsInRecord = false;
  private isInterrupted = false;

  constructor(
    private readonly intake: Intake,
    source: Source,
  ) {
    this.source = { ...source, firstLine: 1 };
    this.feed = this.open();
  }

  write(text: Buffer): void {
    // An indented line is more of a stack trace, into which another process has logged.
    if (this.isInterrupted && this.endsInRecord && this.isAtLineStart && !INDENTS.includes(text[0]!)) {
      this.feed.end();
      this.source.firstLine = this.lines + 1;
      this.feed = this.open();
    }
    this.isInterrupted = false;
    for (let at = text.indexOf(NEWLINE); at !== -1; at = text.indexOf(NEWLINE, at + 1)) this.lines++;
    this.isAtLineStart = text.at(-1) === NEWLINE;
    this.feed.write(text);
  }

  /** A record from the agent comes next. */
  interrupt(): void {
    this.feed.flush();
    this.isInterrupted = true;
  }

  end(): void {
    this.feed.end();
  }

  private open(): Feed {
    this.endsInRecord = false;
    return this.intake.open(this.source, { mayPrompt: true, emit: (batch) => this.deliver(batch) });
  }

  private deliver(batch: Batch): void {
    if (batch.count > 0) this.endsInRecord = (batch.flags[batch.count - 1]! & (HAS_LEVEL | CONTINUES)) !== 0;
    this.intake.deliver(batch);
  }
}
