import { detached } from '../../record/detached.ts';
import type { FieldValue } from '../../record/log-record.ts';
import { valueToText } from '../../record/record-json.ts';
import type { Distribution } from './distribution.ts';

/** Long values take the room of several. */
const CHARACTERS_A_PLACE = 200;

export interface CountedValue {
  readonly text: string;
  /** As the first record with it had it: `500` and `"500"` are one value. */
  readonly value: FieldValue;
  count: number;
  /** How many more it may have had before it was last taken in. */
  readonly missed: number;
  numbers?: Distribution;
}

/** Counts values in bounded memory. When there are too many, the rarer half go, and frequent ones stay. */
export class FrequentValues {
  /** The most records that a value which was let go can have had. Zero while every count is exact. */
  mostMissed = 0;
  private values = new Map<string, CountedValue>();
  private taken = 0;

  constructor(readonly places: number) {}

  get size(): number {
    return this.values.size;
  }

  add(value: FieldValue): CountedValue {
    let counted = this.values.get(valueToText(value));
    if (!counted) {
      if (this.taken >= this.places) this.makeRoom();
      const text = detached(valueToText(value));
      counted = { text, value: typeof value === 'string' ? text : value, count: 0, missed: this.mostMissed };
      this.keep(counted);
    }
    counted.count++;
    return counted;
  }

  /** Of values with the same count, the one seen first comes first. */
  mostFrequentFirst(): CountedValue[] {
    return [...this.values.values()].sort((left, right) => right.count - left.count);
  }

  private keep(counted: CountedValue): void {
    this.values.set(counted.text, counted);
    this.taken += 1 + Math.floor(counted.text.length / CHARACTERS_A_PLACE);
  }

  private makeRoom(): void {
    const atMost = ({ count, missed }: CountedValue): number => count + missed;
    const all = [...this.values.values()].sort(
      (left, right) => atMost(right) - atMost(left) || right.count - left.count,
    );
    [this.values, this.taken] = [new Map(), 0];
    for (const counted of all) {
      if (this.taken < this.places / 2) this.keep(counted);
      else this.mostMissed = Math.max(this.mostMissed, atMost(counted));
    }
  }
}
