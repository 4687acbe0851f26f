const SHORTEST_GAP_MS = 33;
// Frames for arriving records may take a fifth of the time, however slow the machine or the terminal is.
const GAP_PER_FRAME_TIME = 4;
const LONGEST_GAP_MS = 500;

/** Decides when to draw: at once for a key, and no more often than the eye needs for anything else. */
export class FrameClock {
  private timer: NodeJS.Timeout | undefined;
  /** The gap that the timer was set for. */
  private gap = 0;
  private lastEnd = Number.NEGATIVE_INFINITY;
  private lastDuration = 0;

  constructor(private readonly draw: () => void) {}

  now(): void {
    this.cancel();
    const start = performance.now();
    this.draw();
    this.lastEnd = performance.now();
    this.lastDuration = this.lastEnd - start;
  }

  soon(gapMs = SHORTEST_GAP_MS): void {
    const gap = Math.min(Math.max(gapMs, this.lastDuration * GAP_PER_FRAME_TIME), LONGEST_GAP_MS);
    if (this.timer && gap >= this.gap) return;
    this.cancel();
    this.gap = gap;
    this.timer = setTimeout(() => this.now(), Math.max(0, this.lastEnd + gap - performance.now()));
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
