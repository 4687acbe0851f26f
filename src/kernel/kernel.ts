import { existsSync, readFileSync } from 'node:fs';
import type { LinePattern } from './line-pattern.ts';
import { BOUNDS, HANDED_OVER, INPUT, INPUT_BYTES, MEMORY_BYTES, MOST_ANSWER_BYTES } from './memory-map.ts';
import { PatternTrie } from './pattern-trie.ts';

/** What `assembly/kernel-exports.ts` exports. Addresses are in the kernel's memory. */
interface KernelExports {
  matchLine(root: number, start: number): number;
  missOf(root: number, start: number): number;
  learnMissed(answerBytes: number): void;
  learn(lookUp: number, answerBytes: number): void;
  scanRecords(root: number, start: number, limit: number, firstOffset: number, firstLine: number): number;
  paintRecords(root: number, base: number, count: number, valueFamily: number, timeFamily: number): number;
  outputEnd(): number;
  gatherRecords(base: number, count: number, leastLevel: number, levelCount: number): number;
}

/** See `assembly/host.ts`. */
export type RenderValue = (renderer: number, start: number, end: number, fractionAt: number) => number;

/** As much of WebAssembly as is used here. Node's own types leave it out. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: KernelExports };
};

const PAGE_BYTES = 64 * 1024;

/** The WebAssembly kernel and its memory. It knows no grammar: only patterns that it was taught, and their answers. */
export class Kernel {
  readonly memory: Buffer;
  readonly trie: PatternTrie;
  readonly calls: KernelExports;
  render: RenderValue = () => -1;
  /** How many records it has taken, for tests and benchmarks to see that it was used. */
  readonly counts = { scanned: 0, painted: 0, gathered: 0 };
  private loaded: ArrayBufferLike | null = null;
  private loadedStart = 0;
  private loadedEnd = 0;

  constructor(code: Uint8Array) {
    const pages = Math.ceil(MEMORY_BYTES / PAGE_BYTES) + 1;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const render: RenderValue = (renderer, start, end, fractionAt) => this.render(renderer, start, end, fractionAt);
    this.calls = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory }, host: { render } }).exports;
    this.memory = Buffer.from(memory.buffer);
    this.trie = new PatternTrie(this.memory);
  }

  /**
   * Makes sure that the kernel has a copy of these bytes, which never change, and as many after them as fit. Returns
   * what turns a position in `bytes` into an address. The range is at most INPUT_BYTES long.
   */
  load(bytes: Buffer, start: number, end: number): number {
    const { buffer, byteOffset } = bytes;
    if (buffer !== this.loaded || byteOffset + start < this.loadedStart || byteOffset + end > this.loadedEnd) {
      const length = bytes.copy(this.memory, INPUT, start, Math.min(bytes.length, start + INPUT_BYTES));
      this.memory[INPUT + length] = 0;
      this.loaded = buffer;
      this.loadedStart = byteOffset + start;
      this.loadedEnd = this.loadedStart + length;
    }
    return INPUT + byteOffset - this.loadedStart;
  }

  /** Adds a pattern to an owner's, with the answer for lines whose keyed pieces are those of the example at `address`. */
  teach(owner: object, pattern: LinePattern, address: number, answer: Uint8Array): void {
    const lookUp = answer.length > MOST_ANSWER_BYTES ? 0 : this.trie.add(this.trie.rootOf(owner), pattern);
    if (lookUp === 0) return;
    for (const [index, { start }] of pattern.pieces.entries())
      this.memory.writeInt32LE(address + start, BOUNDS + 4 * index);
    this.memory.set(answer, HANDED_OVER);
    this.calls.learn(lookUp, answer.length);
  }
}

let shared: Kernel | null | undefined;

/** The process's kernel. Null where WebAssembly cannot run, as under `--jitless` or `ulimit -v`. */
export function sharedKernel(): Kernel | null {
  if (shared !== undefined) return shared;
  const built = new URL('./kernel.wasm', import.meta.url);
  // The second is for tests, which import the source.
  const code = readFileSync(existsSync(built) ? built : new URL('../../dist/kernel.wasm', import.meta.url));
  try {
    shared = new Kernel(code);
  } catch {
    shared = null;
  }
  return shared;
}

// A line that the kernel takes earns 8, and one that it leaves 1.
const EARNED_BY_LINE = 8;
const FULL_CREDIT = 200_000;
const COST_OF_LESSON = 250;
const COST_OF_WASTED_LESSON = 1000;
const LINES_A_TRY = 16;

/** Keeps lessons rare where they do not pay, as in a log whose every line has keys of its own. */
export class LessonBudget {
  private credit = FULL_CREDIT;

  earn(lines: number): void {
    this.credit = Math.min(this.credit + EARNED_BY_LINE * lines, FULL_CREDIT);
  }

  /** A line that gave no pattern is likely to have many like it. */
  noteWasted(): void {
    this.credit -= COST_OF_WASTED_LESSON;
  }

  /** Without credit, most lines are not even shown to the kernel. */
  affordsTry(): boolean {
    return this.credit >= COST_OF_LESSON || ++this.credit % LINES_A_TRY === 0;
  }

  /** Asked for each line that the kernel does not know. */
  affordsLesson(): boolean {
    if (++this.credit < COST_OF_LESSON) return false;
    this.credit -= COST_OF_LESSON;
    return true;
  }
}
