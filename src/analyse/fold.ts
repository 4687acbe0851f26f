import type { Parser } from '../parse/parser.ts';
import { type Batch, CONTINUES } from '../record/batch.ts';
import type { LogRecord } from '../record/log-record.ts';

/** Works something out from records that pass once and in order. A stream feeds it as it reads; the viewer by a FoldRun. */
export interface Fold {
  /** `shown` has 1 for each record to take, or is null for all. */
  add(batch: Batch, shown: Uint8Array | null): void;
}

/** A fold that needs whole records. */
export abstract class RecordFold implements Fold {
  /** How many it has taken. */
  records = 0;

  constructor(protected readonly parser: Parser) {}

  add(batch: Batch, shown: Uint8Array | null): void {
    for (let index = 0; index < batch.count; index++) {
      if (shown?.[index] === 0 || batch.flags[index]! & CONTINUES) continue;
      this.records++;
      this.take(this.parser.decode(batch, index), batch, index);
    }
  }

  protected abstract take(record: LogRecord, batch: Batch, index: number): void;
}
