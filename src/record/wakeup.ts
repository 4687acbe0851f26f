/** Lets any number of tasks sleep until something happens. */
export class Wakeup {
  private promise: Promise<void> | undefined;
  private resolve: (() => void) | undefined;

  /** Resolves at the next `wake`. Ask for it before looking, and a change in between cannot be missed. */
  next(): Promise<void> {
    this.promise ??= new Promise((resolve) => {
      this.resolve = resolve;
    });
    return this.promise;
  }

  wake(): void {
    this.resolve?.();
    this.promise = this.resolve = undefined;
  }
}
