import { ERROR } from '../../record/levels.ts';
import { OPEN_BRACE, OPEN_BRACKET, SPACE } from '../ascii.ts';
import { type Head, NO_LEVEL, type Shape } from '../dialect.ts';
import { nestedShape, timeAboveShape } from '../layers/record-layers.ts';
import { spacesEnd } from '../time/byte-runs.ts';
import type { DateOrders } from '../time/date-orders.ts';
import { GIVEN_FORMAT, type LayoutCatalog } from './layout-catalog.ts';
import { LayoutReader } from './layout-reader.ts';
import { mayHoldRecord } from './line-hints.ts';

const DEFAULT_LAYOUT = /^[A-Z]+:[A-Za-z_][\w.-]*:/;
const TIME_OPENING = /^\[[^\]]*\d:\d\d[^\]]*\] $/;
/** Each time that rich leaves out needs a shape id. Past this many, such records have no time. */
const MAX_TIMES_ABOVE = 30_000;

/** Whether these bytes are a JSON object with a level and a message. */
export type JsonRecordScan = (bytes: Buffer, start: number, end: number, head: Head) => boolean;

/** Reads the text heads of one writer: by the user's formats, else by their layout, with any record inside them. */
export class TextReader {
  readonly layouts: LayoutReader;
  private inner: LayoutReader | undefined;
  /** Where the last head that was not indented stands. */
  private aboveBytes: Buffer | null = null;
  private aboveStart = 0;
  private timesAbove = 0;

  constructor(
    private readonly catalog: LayoutCatalog,
    private readonly dates: DateOrders,
    private readonly scanJsonRecord: JsonRecordScan,
  ) {
    this.layouts = new LayoutReader(catalog, dates);
  }

  /** Whether the last head had a level or a time. */
  get wasAnchored(): boolean {
    const { hasLevel, timeStep } = this.layouts.last!.layout;
    return hasLevel || timeStep !== -1;
  }

  study(bytes: Buffer, start: number, end: number): void {
    this.layouts.study(bytes, start, end);
  }

  /** Fills in all of `head` if the line starts a record. */
  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    if (this.layouts.scanFormats(bytes, start, end, head)) return this.orderDates(head);
    const isIndented = bytes[start] === SPACE;
    if (isIndented && this.scanBelowTime(bytes, start, end, head)) return true;
    if (!this.layouts.scan(bytes, start, end, head)) return false;
    if (!isIndented) {
      this.aboveBytes = bytes;
      this.aboveStart = start;
    }
    const { levels, messageStart, messageEnd, headerEnd } = this.catalog.matcher;
    if (messageStart === headerEnd && mayHoldRecord(levels, bytes, messageStart, messageEnd))
      this.scanInside(bytes, messageStart, messageEnd, head);
    return true;
  }

  /** A format that was given is shared by all sources, but the order of day and month is each one's own. */
  private orderDates(head: Head): true {
    const { catalog, dates } = this;
    const { layout } = this.layouts.last!;
    if (layout.timeStep === -1 || catalog.matcher.time.unorderedBy === 0) return true;
    dates.note(catalog.matcher.time);
    head.shape = catalog.entryOf(dates.applyTo(layout), GIVEN_FORMAT)?.shape ?? head.shape;
    return true;
  }

  /** A message that is a whole record in its own right has the last word. A mere level at its start has none. */
  private scanInside(bytes: Buffer, start: number, end: number, head: Head): void {
    const { context } = this.catalog;
    const inside = { ...head };
    if (bytes[start] === OPEN_BRACE) {
      if (!this.scanJsonRecord(bytes, start, end, inside)) return;
    } else {
      this.inner ??= new LayoutReader(this.catalog, this.dates);
      if (!this.inner.scan(bytes, start, end, inside) || inside.levelno === NO_LEVEL) return;
      const { timeStep, continuable } = this.inner.last!.layout;
      const isDefault =
        inside.isNamed && DEFAULT_LAYOUT.test(bytes.toString('latin1', start, Math.min(end, start + 200)));
      if (!continuable || (timeStep === -1 && !isDefault)) return;
    }
    // An error that quotes a quieter record, such as a child's output, is still an error.
    if (head.levelno >= ERROR && inside.levelno < head.levelno) return;
    const shape = context.shapeId(`${inside.shape} in ${head.shape}`, () =>
      nestedShape(context.shapeOf(head.shape), context.shapeOf(inside.shape)),
    );
    if (shape === null) return;
    Object.assign(
      head,
      { shape, levelno: inside.levelno },
      inside.isNamed ? { logger: inside.logger, isNamed: true } : {},
    );
  }

  /** rich leaves a blank where the time would be the same as in the record above. */
  private scanBelowTime(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { aboveBytes, aboveStart } = this;
    const { matcher, context } = this.catalog;
    const levelAt = spacesEnd(bytes, start, end);
    if (aboveBytes?.[aboveStart] !== OPEN_BRACKET || !matcher.levels.isCapitalLevelAt(bytes, levelAt, end))
      return false;
    const opening = aboveBytes.toString('utf8', aboveStart, aboveStart + levelAt - start);
    if (!TIME_OPENING.test(opening)) return false;
    const filled = Buffer.concat([Buffer.from(opening), bytes.subarray(levelAt, end)]);
    if (!this.layouts.scan(filled, 0, filled.length, head)) return false;
    const keepsTime = this.timesAbove < MAX_TIMES_ABOVE;
    const shape = context.shapeId(`${head.shape} below ${keepsTime ? opening : ''}`, (): Shape => {
      this.timesAbove++;
      return timeAboveShape(context.shapeOf(head.shape), opening, keepsTime);
    });
    head.shape = shape ?? head.shape;
    return shape !== null;
  }
}
