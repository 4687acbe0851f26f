import { type Batch, CONTINUES } from '../record/batch.ts';
import type { Source } from '../record/source.ts';

/** Sends lines that arrive after their record has gone out the way that the record went. Give it batches in order. */
export class Continuations {
  private readonly lastVerdicts = new WeakMap<Source, number>();

  /** With `keepsOwnMatch`, late lines that hold what was searched for are shown even though their record was not. */
  constructor(private readonly keepsOwnMatch = false) {}

  apply(batch: Batch, mask: Uint8Array): void {
    const verdicts = batch.sources.map((source) => this.lastVerdicts.get(source));
    for (let index = 0; index < batch.count; index++) {
      const source = batch.sourceIndexes[index]!;
      if (batch.flags[index]! & CONTINUES && !(this.keepsOwnMatch && mask[index])) {
        mask[index] = verdicts[source] ?? mask[index]!;
      }
      verdicts[source] = mask[index];
    }
    for (const [index, verdict] of verdicts.entries()) {
      if (verdict !== undefined) this.lastVerdicts.set(batch.sources[index]!, verdict);
    }
  }
}
