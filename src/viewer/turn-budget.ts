const BUDGET_MS = 8;

/** Makes inputs pause once they have had the event loop for a while, so that keys are read in between. */
export class TurnBudget {
  private turn: { readonly start: number; readonly over: Promise<void> } | null = null;

  /** Call when records arrive. */
  spend(): void {
    this.turn ??= {
      start: performance.now(),
      over: new Promise((resolve) =>
        setImmediate(() => {
          this.turn = null;
          resolve();
        }),
      ),
    };
  }

  backlog(): Promise<void> | undefined {
    return this.turn && performance.now() - this.turn.start >= BUDGET_MS ? this.turn.over : undefined;
  }
}
