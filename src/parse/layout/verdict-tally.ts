const MAX_KEYS = 4096;

/** Counts how often the slow path has given one answer for lines of one look, so that it need not be asked again. */
export class VerdictTally {
  private readonly counts = new Map<number, number>();

  constructor(private readonly enough: number) {}

  isSettled(look: number): boolean {
    return (this.counts.get(look) ?? 0) >= this.enough;
  }

  /** Each other answer has to be outweighed by many of the expected one. */
  note(look: number, isExpected: boolean): void {
    if (this.counts.size >= MAX_KEYS) this.counts.clear();
    this.counts.set(look, isExpected ? (this.counts.get(look) ?? 0) + 1 : -16 * this.enough);
  }
}
