import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';

/** A private temporary file. It has no name from the moment it is made, so nothing is left behind, even by a kill. */
export class SpillFile {
  size = 0;
  private readonly descriptor: number;

  constructor(parentFolder: string) {
    const folder = mkdtempSync(join(parentFolder, 'logview-'));
    try {
      this.descriptor = openSync(join(folder, 'records'), 'wx+', 0o600);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Returns where the bytes stand. Throws when they do not fit. */
  append(bytes: Buffer): number {
    const offset = this.size;
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
    }
    this.size += bytes.length;
    return offset;
  }

  read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, offset));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
