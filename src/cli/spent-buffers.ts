const MB = 1_000_000;
const LOOK_EVERY_BYTES = 2 * MB;
// An ordinary run stays below this, and so never pays for a collection.
const ROOMY_BYTES = 120 * MB;
const MOST_SPENT_BYTES = 8 * MB;

async function loadCollector(): Promise<() => void> {
  const [v8, vm] = await Promise.all([import('node:v8'), import('node:vm')]);
  v8.setFlagsFromString('--expose-gc');
  return vm.runInNewContext('gc');
}

/**
 * A chunk that waits, in a merge or an unpacker, outlives V8's quick collections, and V8 lets 64 MB of those pile up
 * before a full one. A stream's heap is small, so it can afford to ask for one sooner.
 */
export class SpentBuffers {
  private unseenBytes = 0;
  private leastInBuffers = Number.POSITIVE_INFINITY;
  private collector: Promise<() => void> | undefined;

  /** Says that so many bytes of input have been dealt with. */
  add(byteCount: number): void {
    this.unseenBytes += byteCount;
    if (this.unseenBytes < LOOK_EVERY_BYTES) return;
    this.unseenBytes = 0;
    const { rss, arrayBuffers } = process.memoryUsage();
    this.leastInBuffers = Math.min(this.leastInBuffers, arrayBuffers);
    if (rss < ROOMY_BYTES || arrayBuffers - this.leastInBuffers < MOST_SPENT_BYTES) return;
    this.leastInBuffers = Number.POSITIVE_INFINITY;
    this.collector ??= loadCollector();
    this.collector.then((collect) => collect()).catch(() => {});
  }
}
