import { Quantities } from '../../filter/quantities.ts';
import { RecordFields } from '../../filter/record-fields.ts';
import { detached } from '../../record/detached.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { RecordFold } from '../fold.ts';
import { Distribution } from './distribution.ts';
import { FrequentValues } from './frequent-values.ts';

const MAX_FIELDS = 200;
const VALUES_A_FIELD = 2000;
const NUMBERS_A_FIELD = 10_000;
const ALWAYS_SURVEYED = ['level', 'logger', 'source'];

export class SurveyedField {
  /** How many records have it. */
  records = 0;
  readonly values = new FrequentValues(VALUES_A_FIELD);
  readonly numbers = new Distribution();
  readonly quantities: Quantities;

  constructor(readonly name: string) {
    this.quantities = new Quantities(name);
  }

  add(fields: RecordFields): void {
    const values = fields.distinctValues(this.name);
    if (values.length > 0) this.records++;
    for (const value of values) {
      this.values.add(value);
      const number = this.quantities.read(value);
      if (number !== null) this.numbers.add(number);
    }
    if (this.numbers.size > NUMBERS_A_FIELD && this.numbers.digits !== 1)
      this.numbers.coarsen((this.numbers.digits ?? 4) - 1);
  }
}

/** Every field of the records, with its frequent values and its numbers. */
export class FieldSurvey extends RecordFold {
  /** Whether there were more fields than it has room for. */
  hasMore = false;
  private readonly found = new Map<string, SurveyedField>();
  private readonly parts = ALWAYS_SURVEYED.map((name) => new SurveyedField(name));

  /** Those that most records have come first, and a record's own parts last. */
  fields(): SurveyedField[] {
    const stated = [...this.found.values()]
      .filter(({ records }) => records > 0)
      .sort((left, right) => right.records - left.records);
    return [...stated, ...this.parts.filter(({ name, values }) => values.size > (name === 'source' ? 1 : 0))];
  }

  protected take(record: LogRecord): void {
    const fields = new RecordFields(record);
    for (const part of this.parts) part.add(fields);
    for (const name of fields.names()) (this.found.get(name) ?? this.admit(name))?.add(fields);
  }

  private admit(name: string): SurveyedField | null {
    if (ALWAYS_SURVEYED.includes(name)) return null;
    this.hasMore = this.found.size >= MAX_FIELDS;
    if (this.hasMore) return null;
    const field = new SurveyedField(detached(name));
    this.found.set(field.name, field);
    return field;
  }
}
