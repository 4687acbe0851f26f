import type { BlockSearch } from './block-search.ts';
import type { Direction } from './record-store.ts';
import type { Selection } from './selection.ts';

/** Looks for the nearest shown record that matches a search, a slice at a time, and goes round at the end. */
export class MatchSeeker {
  found: number | null = null;
  hasWrapped = false;
  hasStarted = false;
  private isDone = false;
  private position: number;

  constructor(
    private readonly selection: Selection,
    private readonly search: BlockSearch,
    from: number,
    private readonly direction: Direction,
  ) {
    this.position = from;
  }

  /** Works for about this long, and answers whether the search is over. */
  work(milliseconds: number): boolean {
    const { selection, direction } = this;
    const deadline = performance.now() + milliseconds;
    this.hasStarted = true;
    while (!this.isDone && performance.now() < deadline) {
      const position = selection.store.seek(this.position, direction);
      if (position === null) {
        this.isDone = this.hasWrapped;
        [this.position, this.hasWrapped] = [direction > 0 ? 0 : selection.store.end, true];
        continue;
      }
      const block = selection.store.blockAt(position)!;
      const matches = selection.verdictOf(block)?.shown.slice();
      if (!matches) return false;
      this.search.narrow(block, matches);
      const from = position - block.first;
      const index = direction > 0 ? matches.indexOf(1, from) : matches.lastIndexOf(1, from);
      if (index >= 0) [this.found, this.isDone] = [block.first + index, true];
      this.position = direction > 0 ? block.end : block.first - 1;
    }
    return this.isDone;
  }
}
