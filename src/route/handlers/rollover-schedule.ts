import { strftime, wallClock } from '../../python/logging/strftime.ts';
import { localOffset } from '../../record/local-zone.ts';

const DAY = 86_400;
const WEEK = 7 * DAY;
const DATE = '%Y-%m-%d';

const UNITS: Readonly<Record<string, readonly [seconds: number, suffix: string]>> = {
  S: [1, `${DATE}_%H-%M-%S`],
  M: [60, `${DATE}_%H-%M`],
  H: [3600, `${DATE}_%H`],
  D: [DAY, DATE],
  MIDNIGHT: [DAY, DATE],
  ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6].map((day) => [`W${day}`, [WEEK, DATE]])),
};

export const ROLLOVER_UNITS: readonly string[] = Object.keys(UNITS);

/** When a TimedRotatingFileHandler rolls over, and what it calls the backup. Times are in whole seconds. */
export class RolloverSchedule {
  private readonly length: number;
  private readonly suffix: string;
  private readonly suffixPattern: RegExp;

  constructor(
    private readonly when: string,
    interval: number,
    private readonly utc: boolean,
    /** Seconds after midnight. */
    private readonly atTime: number,
  ) {
    const [unit, suffix] = UNITS[when]!;
    this.length = unit * interval;
    this.suffix = suffix;
    this.suffixPattern = new RegExp(`^${suffix.replace('%Y', '\\d{4}').replace(/%\w/g, '\\d\\d')}$`);
  }

  /** The end of the period that is running at `time`. */
  rolloverAfter(time: number): number {
    const isWeekly = this.when.startsWith('W');
    if (!isWeekly && this.when !== 'MIDNIGHT') return time + this.length;
    const now = wallClock(time, this.utc).getTime() / 1000;
    let next = Math.floor(now / DAY) * DAY + this.atTime;
    if (next <= now) next += DAY;
    // Python counts a rollover at midnight to the day that ends with it, so W0 rolls over as Monday ends.
    const weekday = (new Date((this.atTime === DAY ? next - DAY : next) * 1000).getUTCDay() + 6) % 7;
    if (isWeekly) next += ((Number(this.when[1]) - weekday + 7) % 7) * DAY;
    next += this.length - (isWeekly ? WEEK : DAY);
    if (this.utc) return next;
    // Where the clocks skip that time, the later of the two readings is the one after the change.
    const guess = next - localOffset(time);
    const corrected = next - localOffset(guess);
    return localOffset(corrected) === localOffset(guess) ? corrected : Math.max(guess, corrected);
  }

  /** What follows the file's name in the backup of the period that ends at `rolloverAt`. */
  suffixFor(rolloverAt: number): string {
    const followsClock = this.when === 'MIDNIGHT' || this.when.startsWith('W');
    if (!followsClock) return strftime(this.suffix, rolloverAt - this.length, this.utc);
    return strftime(this.suffix, wallClock(rolloverAt, this.utc).getTime() / 1000 - this.length, true);
  }

  isSuffix(text: string): boolean {
    return this.suffixPattern.test(text);
  }
}

/** The `atTime` of a handler that has none. */
export const END_OF_DAY = DAY;
