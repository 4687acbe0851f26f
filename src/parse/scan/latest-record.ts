import { ERROR } from '../../record/levels.ts';
import { SPACE } from '../ascii.ts';
import { type Head, NO_LEVEL, type Shape } from '../dialect.ts';
import type { Envelope } from '../layers/carrier.ts';
import type { Line } from '../line.ts';
import { CRASH, PLAIN, type ShapeTable } from '../shape-table.ts';
import type { OpenRecord } from './open-record.ts';

const MAX_HELD_LINES = 30;
const MAX_HELD_LINE_BYTES = 64 * 1024;
const MAX_HEADER_BYTES = 512;

/** When and at what level a carrier took a message, to the second. */
function stampOf(envelopes: readonly Envelope[]): string {
  return envelopes
    .map(({ time, levelno }) => `${String(time).replace(/(?<=:\d\d)\.\d+|(?<=^\d{10})\d+/, '')} ${levelno}`)
    .join();
}

/**
 * What is known of one writer's latest record. A text record that states no level is held back, because the lines
 * below may give it one: java.util.logging's second line, or a stack trace, which makes it an error.
 */
export class LatestRecord {
  /** Only text records and crashes take further lines of any kind. */
  kind: 'text' | 'crash' | 'json' | 'closed' = 'closed';
  private levelno = NO_LEVEL;
  private shape: Shape;
  private envelopes: readonly Envelope[] = [];
  private held: Line[] = [];
  private heldHead: Head | null = null;
  private firstBytes: Buffer = Buffer.alloc(0);
  private firstStart = 0;
  private firstEnd = 0;

  constructor(
    private readonly shapes: ShapeTable,
    private readonly record: OpenRecord,
  ) {
    this.shape = shapes.entry(PLAIN).shape;
  }

  get firstHeld(): Line | undefined {
    return this.held[0];
  }

  get hasOwnLevel(): boolean {
    return this.levelno !== NO_LEVEL;
  }

  get isError(): boolean {
    return this.levelno >= ERROR;
  }

  /** One that has gone out without a level cannot be made an error any more, so a trace would be hidden in it. */
  get takesTrace(): boolean {
    return this.kind === 'text' && (this.hasOwnLevel || this.heldHead !== null || this.shape.namesLevel === true);
  }

  get awaitsLevel(): boolean {
    return this.heldHead !== null && this.held.length === 1 && this.shape.hasLevelBelow === true;
  }

  firstLine(): string {
    return this.firstBytes.toString(
      'utf8',
      this.firstStart,
      Math.min(this.firstEnd, this.firstStart + MAX_HEADER_BYTES),
    );
  }

  /** Where each line is a message, one continues another only as the rest of what a program wrote at once. */
  isContinuedBy(line: Line): boolean {
    if (this.kind !== 'text' && this.kind !== 'crash') return false;
    if ('standsAlone' in this.shape && line.bytes[line.start]! > SPACE) return false;
    return !line.isMessage || (this.shape.hasOwnHeader === true && stampOf(line.envelopes) === stampOf(this.envelopes));
  }

  begin(line: Line, head: Head): void {
    if (this.heldHead !== null) this.settle();
    const { shape } = this.shapes.entry(head.shape);
    this.kind = head.shape === CRASH ? 'crash' : shape.isWhole ? 'json' : shape.continuable ? 'text' : 'closed';
    this.shape = shape;
    this.levelno = head.levelno;
    this.envelopes = line.envelopes;
    this.firstBytes = line.bytes;
    this.firstStart = line.start;
    this.firstEnd = line.end;
    if (head.levelno !== NO_LEVEL || this.kind !== 'text' || shape.namesLevel) this.record.begin(line, head);
    else {
      this.record.release();
      this.heldHead = { ...head };
      this.extend(line);
    }
  }

  /** False for NO_LEVEL. */
  takeLevel(levelno: number): boolean {
    if (levelno !== NO_LEVEL) this.settle(levelno);
    return levelno !== NO_LEVEL;
  }

  extend(line: Line): void {
    if (this.heldHead === null) this.record.extend(line);
    else if (this.held.push(line.copy()) > MAX_HELD_LINES || line.rawEnd - line.rawStart > MAX_HELD_LINE_BYTES)
      this.settle();
  }

  extendTrace(line: Line): void {
    this.settle(Math.max(ERROR, this.held[0]?.outerLevel ?? ERROR));
    this.record.extend(line, true);
  }

  /** Lets go of a held record. */
  settle(levelno = NO_LEVEL): void {
    const { heldHead, held, record } = this;
    if (heldHead === null) return;
    this.heldHead = null;
    this.held = [];
    heldHead.levelno = this.levelno = levelno;
    record.begin(held[0]!, heldHead);
    for (let index = 1; index < held.length; index++) record.extend(held[index]!);
  }
}
