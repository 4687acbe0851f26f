import type { Reporter } from '../../record/problems.ts';

/** Tells the user about each kind of trouble once, and counts the repeats. */
export class Complaints {
  total = 0;
  private readonly counts = new Map<string, number>();

  constructor(private readonly reporter: Reporter) {}

  /** `what` follows the name of the client, and is the same words for the same kind of trouble. */
  add(who: string, what: string, remedy: string): void {
    const count = this.counts.get(what) ?? 0;
    this.counts.set(what, count + 1);
    this.total++;
    if (count === 0) this.reporter.note(`${who} ${what}: ${remedy}`);
  }

  reportRepeats(): void {
    for (const [what, count] of this.counts) {
      if (count > 1) this.reporter.note(`${count.toLocaleString('en')} times in all, a client ${what}`);
    }
  }
}
