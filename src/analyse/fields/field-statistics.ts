import { Quantities } from '../../filter/quantities.ts';
import { RecordFields } from '../../filter/record-fields.ts';
import type { Parser } from '../../parse/parser.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { RecordFold } from '../fold.ts';
import { Distribution } from './distribution.ts';
import { FrequentValues } from './frequent-values.ts';

export interface FieldQuestion {
  /** The field whose values are counted. */
  readonly top: string | null;
  /** The field whose numbers are summed up, for each value of `top` if there is one. */
  readonly stats: string | null;
}

export interface FieldLimits {
  readonly values: number;
  readonly numbers: number;
}

const FIELD_LIMITS: FieldLimits = { values: 100_000, numbers: 500_000 };
const DIGITS_WHEN_COARSE = 3;

/** `--top` and `--stats`. */
export class FieldStatistics extends RecordFold {
  readonly values: FrequentValues;
  readonly overall = new Distribution();
  readonly quantities: Quantities;
  /** How many values of the `stats` field were numbers, and how many were not. */
  numbers = 0;
  notNumbers = 0;
  private numbersKept = 0;
  private digits = DIGITS_WHEN_COARSE;

  constructor(
    parser: Parser,
    readonly question: FieldQuestion,
    private readonly limits = FIELD_LIMITS,
  ) {
    super(parser);
    this.quantities = new Quantities(question.stats ?? '');
    this.values = new FrequentValues(limits.values);
  }

  protected take(record: LogRecord): void {
    const { top, stats } = this.question;
    const fields = new RecordFields(record);
    const groups = top === null ? null : fields.distinctValues(top).map((value) => this.values.add(value));
    if (stats === null || groups?.length === 0) return;
    for (const value of fields.values(stats)) {
      const number = this.quantities.read(value);
      if (number === null) {
        this.notNumbers++;
        continue;
      }
      this.numbers++;
      if (!groups) this.measure(this.overall, number);
      for (const group of groups ?? []) {
        group.numbers ??= new Distribution();
        this.measure(group.numbers, number);
      }
    }
  }

  private measure(distribution: Distribution, number: number): void {
    const sizeBefore = distribution.size;
    distribution.add(number);
    this.numbersKept += distribution.size - sizeBefore;
    if (this.numbersKept > this.limits.numbers) this.makeRoom();
  }

  /** Rounds the numbers of the largest distributions, until half the room is free. */
  private makeRoom(): void {
    const all = [this.overall, ...this.values.mostFrequentFirst().flatMap(({ numbers }) => numbers ?? [])];
    all.sort((left, right) => right.size - left.size);
    this.numbersKept = all.reduce((sum, { size }) => sum + size, 0);
    for (; ; this.digits--) {
      for (const distribution of all) {
        if (this.numbersKept <= this.limits.numbers / 2) return;
        if (distribution.size < 2 || distribution.digits === this.digits) continue;
        this.numbersKept -= distribution.size;
        distribution.coarsen(this.digits);
        this.numbersKept += distribution.size;
      }
      if (this.digits === 1) break;
    }
    // Rounding can do no more, and what is left is bounded by the number of values.
    this.numbersKept = 0;
  }
}
