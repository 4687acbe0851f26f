export const MISSING = -1;
/** The offset of a time that names no zone. */
export const LOCAL = 10_000;

/** A time as it was written. Readers fill one in place, so that reading a time builds no object. */
export class TimeParts {
  year = MISSING;
  month = MISSING;
  day = MISSING;
  /**
   * For a date such as `03/04/26`, whose order is not evident, its separator; else 0.
   * The numbers are then in `month`, `day` and `year` in the order written.
   */
  unorderedBy = 0;
  hour = MISSING;
  minute = 0;
  second = MISSING;
  micros = 0;
  /** Minutes east of UTC. */
  offset = LOCAL;
  /** Seconds since 1970, for a time written that way. */
  epoch = MISSING;

  clear(): void {
    this.clearDate();
    this.hour = this.second = this.epoch = MISSING;
    this.minute = this.micros = 0;
    this.offset = LOCAL;
  }

  clearDate(): void {
    this.year = this.month = this.day = MISSING;
    this.unorderedBy = 0;
  }
}
