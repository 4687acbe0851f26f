import type { Compression } from './sniff.ts';

/** An archive that cannot be read to its end. */
export class ArchiveError extends Error {
  constructor(compression: Compression, fault: 'cut short' | 'corrupt' | 'packed with a long window or a dictionary') {
    super(`its ${compression} data is ${fault}`);
  }
}
