import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { onExit } from 'signal-exit';

// A Unix socket's whole path must fit in about 100 bytes.
const LONGEST_PARENT_BYTES = 70;

/** Makes a temporary folder that only this user can enter, and that is removed at exit. Null if there is no place. */
export function createPrivateFolder(): string | null {
  const parents = Buffer.byteLength(tmpdir()) > LONGEST_PARENT_BYTES ? ['/tmp', tmpdir()] : [tmpdir(), '/tmp'];
  for (const parent of parents) {
    try {
      const folder = mkdtempSync(resolve(parent, 'logview-'));
      onExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }), { alwaysLast: true });
      return folder;
    } catch {
      // Missing, full or read-only: try the next.
    }
  }
  return null;
}
