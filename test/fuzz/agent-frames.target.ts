import assert from 'node:assert/strict';
import { AttachedOutput } from '../../src/attach/attached-output.ts';
import { FormatStrings } from '../../src/attach/format-strings.ts';
import { ProcessSetups } from '../../src/attach/process-setups.ts';
import { RecordLedger } from '../../src/attach/record-ledger.ts';

const frame = (body: string) => `\0mark.${'0'.repeat(16)}${body.length.toString(16).padStart(4, '0')}${body}`;

export const seeds: Buffer[] = [
  `before\n${frame('R0123456789abcdef{"message":"hi"\n\nINFO hi\n')}INFO hi\nafter\n`,
  frame('R0123456789abcdef{"logger":"access","message":"GET / 500","exception":null\t"%s / %d"\n\n'),
  frame('r0123456789abcdef\n[["written","a","h","stderr",0,[]]]\n'),
  frame('S0\n{"disabledUpTo":0,"loggers":[["root",{"level":30,"handlers":[],"filters":[]}]]}'),
].map((seed) => Buffer.from(seed));

export function check(input: Buffer): void {
  const written: Buffer[] = [];
  const feed = { write: (chunk: Buffer) => written.push(chunk), writeFramed() {}, interrupt() {}, end() {} };
  const parts = {
    sourceName: 'stderr',
    ledger: new RecordLedger(),
    formats: new FormatStrings(),
    setups: new ProcessSetups(),
    backlog: () => undefined,
  };
  const output = new AttachedOutput({ mark: 'mark', text: feed, records: feed, ...parts });
  output.write(input.subarray(0, input.length >> 1));
  output.write(input.subarray(input.length >> 1));
  output.end();
  if (!input.includes('\0mark')) assert.deepEqual(Buffer.concat(written), input);
}
