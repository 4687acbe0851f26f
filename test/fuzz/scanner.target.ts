import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  checkChunksDoNotMatter,
  checkEveryByteOnce,
  checkJsonReadsBack,
  checkScanAgreesWithDecode,
} from '../parse/invariants.ts';

const FIXTURES = fileURLToPath(new URL('../../fixtures/', import.meta.url));

export const seeds: Buffer[] = ['libraries', 'structured', 'crashes', 'wrappers'].flatMap((folder) =>
  readdirSync(FIXTURES + folder)
    .filter((name) => name.endsWith('.log'))
    .map((name) => readFileSync(`${FIXTURES}${folder}/${name}`).subarray(0, 3000)),
);

export function check(input: Buffer): void {
  const chunkSizes = [1 + ((input[0] ?? 0) % 50), 200];
  checkEveryByteOnce(input, chunkSizes);
  checkChunksDoNotMatter(input, chunkSizes);
  // Text in a legacy encoding changes length on the way to `decode`, which can take it over a layout's size limits.
  if (isUtf8(input)) checkScanAgreesWithDecode(input);
  checkJsonReadsBack(input);
}
