import type { Reporter } from '../../record/problems.ts';
import { exactCount } from '../../render/counts.ts';

/** Counts the records that did not reach a file whole, by where each ends in the run of bytes that was meant for it. */
export class LostRecords {
  /** How many bytes of the current run were meant for the file, and how many it took. */
  offered = 0;
  taken = 0;
  private readonly ends: number[] = [];
  private count = 0;
  private reported = 0;

  constructor(
    private readonly path: string,
    private readonly reporter: Reporter,
  ) {}

  /** A record ends this many bytes before the end of what has been offered. */
  markEnd(before = 0): void {
    this.ends.push(this.offered - before);
  }

  /** Ends the run. The first time that the file takes one whole again, the user hears what was lost until then. */
  settle(): void {
    if (this.taken < this.offered) this.count += this.ends.filter((end) => end > this.taken).length;
    else if (this.offered > 0 && this.reported === 0) this.report(`${this.path} can be written again: `, 'meanwhile');
    this.offered = this.taken = this.ends.length = 0;
  }

  reportTotal(): void {
    this.report('', `${this.reported > 0 ? 'in all ' : ''}on the way to ${this.path}`);
  }

  private report(before: string, after: string): void {
    if (this.count === this.reported) return;
    this.reported = this.count;
    const records = this.count === 1 ? '1 record was' : `${exactCount(this.count)} records were`;
    this.reporter.fail(`${before}${records} lost ${after}`);
  }
}
