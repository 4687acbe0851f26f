/** Calls back when a source has really been quiet, rather than kept waiting by a busy process or a slow consumer. */
export class IdleTimer {
  private timer: NodeJS.Timeout | undefined;
  private generation = 0;

  constructor(
    private readonly delayMs: number,
    private readonly backlog: () => Promise<void> | undefined,
    private readonly onIdle: () => void,
  ) {}

  restart(): void {
    this.generation++;
    this.timer = this.timer?.refresh() ?? setTimeout(() => this.expire(), this.delayMs);
  }

  cancel(): void {
    this.generation++;
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private expire(): void {
    const generation = this.generation;
    const unlessRestarted = (action: () => void) => (): void => {
      if (generation === this.generation) action();
    };
    const backlog = this.backlog();
    if (backlog) void backlog.then(unlessRestarted(() => this.restart()));
    // Timers run before reads do, so bytes that are already waiting get two turns of the loop to arrive.
    else setImmediate(() => setImmediate(unlessRestarted(this.onIdle)));
  }
}
