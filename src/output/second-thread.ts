import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { type BatchSlice, joinSlices } from '../record/join-slices.ts';
import type { WriteText } from './console.ts';
import { formatSlice, type RecordForm } from './record-form.ts';
import { BUSY, type Job, type Recipe, type ThreadData } from './thread-protocol.ts';

const OUTPUT_BYTES = 1024 * 1024;
// V8 would let the thread's young objects take 48 MB.
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 8 };
const PATIENCE_MS = 2000;

/** Under `ulimit -v` or `-d`, a thread that finds no room aborts the whole process. Only Linux enforces those. */
export function canHaveSecondThread(): boolean {
  const limits = process.platform === 'linux' ? readFileSync('/proc/self/limits', 'utf8') : '';
  return availableParallelism() > 1 && !/^Max (address space|data size) +\d/m.test(limits);
}

/** Formats the later half of a run of records. Whatever it fails to format, the main thread does. */
export class SecondThread {
  private readonly outcome = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(BUSY);
  private readonly output = new Uint8Array(new SharedArrayBuffer(OUTPUT_BYTES));
  private readonly jobs: MessagePort;

  constructor(
    recipe: Recipe,
    private readonly form: RecordForm,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.jobs = port1;
    const workerData: ThreadData = { ...recipe, jobs: port2, outcome: this.outcome, output: this.output };
    const worker = new Worker(new URL('format-worker.js', import.meta.url), {
      workerData,
      transferList: [port2],
      resourceLimits: RESOURCE_LIMITS,
    });
    // One that has failed stays BUSY, and so gets no more work.
    worker.on('error', () => {}).unref();
  }

  canShare({ batch: { starts }, from, to }: BatchSlice): boolean {
    return Atomics.load(this.outcome, 0) !== BUSY && starts[to]! - starts[from]! <= OUTPUT_BYTES;
  }

  /** Writes the earlier records, and gives the function that writes the rest. */
  share({ batch, from, to }: BatchSlice, write: WriteText): () => void {
    const { form, outcome } = this;
    const later = { batch, from: Math.floor((from + to) / 2), to };
    const widths = form.widths && { ...form.widths };
    this.send(later, widths);
    formatSlice(form, { batch, from, to: later.from }, write);
    return () => {
      Atomics.wait(outcome, 0, BUSY, PATIENCE_MS);
      const length = Atomics.load(outcome, 0);
      if (length >= 0 && isDeepStrictEqual(form.widths, widths)) write(Buffer.from(this.output.subarray(0, length)));
      else formatSlice(form, later, write);
    };
  }

  private send(slice: BatchSlice, widths: Job['widths']): void {
    const copy = joinSlices([slice]);
    const job: Job = { batch: { ...copy, sources: copy.sources.map(({ reread: _, ...source }) => source) }, widths };
    Atomics.store(this.outcome, 0, BUSY);
    this.jobs.postMessage(job, [copy.bytes.buffer as ArrayBuffer]);
  }
}
