// Long enough for `<(zcat old.gz)` or `<(ssh host cat app.log)` to start.
const PIPE_PATIENCE_MS = 1000;
// A pipe that brings a megabyte for each second of waiting is being poured from something stored, and will end.
const MS_PER_BYTE = 1 / 1000;

/** How much longer a pipe is waited for, before it is taken to be a live stream that has said all it has for now. */
export class Patience {
  private leftMs = PIPE_PATIENCE_MS;
  private timer: NodeJS.Timeout | undefined;
  private since = 0;

  constructor(private readonly onExhausted: () => void) {}

  get isExhausted(): boolean {
    return this.leftMs < 1;
  }

  /** Starts to use it up, unless that is under way. */
  spend(): void {
    if (this.timer) return;
    this.since = performance.now();
    const timer = setTimeout(() => {
      // Timers run before reads do, so bytes that came while the process was busy get their turn first.
      setImmediate(() => {
        if (this.timer !== timer) return;
        this.pause();
        this.leftMs = 0;
        this.onExhausted();
      });
    }, this.leftMs);
    this.timer = timer;
  }

  pause(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.leftMs = Math.max(0, this.leftMs - (performance.now() - this.since));
  }

  earn(byteCount: number): void {
    this.pause();
    this.leftMs = Math.min(PIPE_PATIENCE_MS, this.leftMs + byteCount * MS_PER_BYTE);
  }
}
