/** A request to finish. Unlike an AbortSignal it takes hundreds of listeners without a warning. */
export class Stop {
  requested = false;
  private readonly listeners = new Set<() => void>();

  request(): void {
    this.requested = true;
    for (const listener of this.listeners) listener();
  }

  /** Calls back at the request, or at once if that has been made. Returns a function that stops listening. */
  listen(listener: () => void): () => void {
    if (this.requested) listener();
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Waits for the promise, but no longer than until the request. */
  async cutShort(promise: Promise<void> | undefined): Promise<void> {
    if (promise === undefined || this.requested) return;
    let forget = (): void => {};
    await new Promise<void>((resolve) => {
      forget = this.listen(resolve);
      promise.then(resolve, () => resolve());
    });
    forget();
  }
}

/** Told whether a source is keeping its reader waiting. Either call may be repeated. */
export interface Activity {
  /** There is nothing to read for now, and there has been nothing new for `silentMs`. */
  waiting(silentMs: number): void;
  received(byteCount: number): void;
}
