import type { Chunks } from '../chunks.ts';
import type { Compression } from './sniff.ts';

export interface UnpackOptions {
  /** The same bytes from their start, where they can be read twice. */
  readonly readAgain?: () => Chunks;
  /** How much to give out at a time, where the format leaves a choice. */
  readonly chunkBytes?: number;
}

/** An archive that cannot be read to its end. */
export class ArchiveError extends Error {
  constructor(compression: Compression, fault: string) {
    super(`its ${compression} data is ${fault}`);
  }
}
