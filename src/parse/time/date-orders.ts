import type { Source } from '../../record/source.ts';
import type { DateOrder } from './resolve-time.ts';
import { MISSING, type TimeParts } from './time-parts.ts';

const FIRST_DATE_OF_LINE = /^.{0,200}?(?<![\w./:-])(\d\d?)([./-])(\d\d?)\2(?:19|20)\d\d[ T,;:"|-]{1,3}\d\d?:\d\d/gm;
const PROBE_BYTES = 8192;
/** Each probe lies this much further into the file than the last, so no month of a long log is skipped. */
const PROBE_GROWTH = 1.05;

/** Finds out in which order one source writes day and month, as in `03/04/2026`. */
export class DateOrders {
  order: DateOrder = 'unknown';
  private isProven = false;
  private hasProbed = false;
  private last: readonly [number, number] | null = null;

  constructor(private readonly reread: Source['reread']) {}

  /** Takes the dates of lines that have not had their turn. If they leave a doubt, a file is searched further on. */
  study(text: string): void {
    this.noteDatesIn(text);
    if (this.last === null || this.hasProbed || !this.reread) return;
    this.hasProbed = true;
    for (let offset = 0; !this.isProven; offset = Math.ceil(Math.max(offset * PROBE_GROWTH, offset + PROBE_BYTES))) {
      const probe = this.reread(offset, PROBE_BYTES).toString('latin1');
      this.noteDatesIn(probe.slice(probe.indexOf('\n') + 1 || probe.length));
      if (probe.length < PROBE_BYTES) return;
    }
  }

  /** Whether this time has changed the order. A year of two digits could be any of the three numbers. */
  note({ unorderedBy, month, day, year }: TimeParts): boolean {
    const { order } = this;
    if (unorderedBy !== 0 && (year === MISSING || year > 99)) this.noteNumbers(month, day, year !== MISSING);
    return this.order !== order;
  }

  applyTo<Dated extends { readonly key: string; readonly dateOrder: DateOrder }>(layout: Dated): Dated {
    return this.order === 'unknown' ? layout : { ...layout, key: `${this.order} ${layout.key}`, dateOrder: this.order };
  }

  private noteDatesIn(text: string): void {
    for (const [, first, , second] of text.matchAll(FIRST_DATE_OF_LINE))
      this.noteNumbers(Number(first), Number(second), true);
  }

  /** A number above 12 proves which is the day. Short of that, it is the one that moves while the other stays. */
  private noteNumbers(first: number, second: number, hasYear: boolean): void {
    const [lastFirst, lastSecond] = this.last ?? [first, second];
    if (first > 12 !== second > 12) {
      if (!this.isProven) this.order = first > 12 ? 'day-first' : 'month-first';
      this.isProven = true;
    } else if (this.order === 'unknown' && hasYear && (first === lastFirst) !== (second === lastSecond)) {
      this.order = second === lastSecond ? 'day-first' : 'month-first';
    }
    this.last = [first, second];
  }
}
