import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EchoFilter } from '../../src/attach/echo-filter.ts';
import { FrameReader } from '../../src/attach/frame-reader.ts';
import { RecordLedger } from '../../src/attach/record-ledger.ts';

const SEEDED = { seed: 7, numRuns: 300 };
const frame = (sign: string, name: number, body: string) =>
  `\0mark${sign}${String(name).padStart(16, '0')}${body.length.toString(16).padStart(4, '0')}${body}`;

function inChunks(text: string, size: number, write: (chunk: Buffer) => void) {
  for (let at = 0; at < text.length; at += size) write(Buffer.from(text.slice(at, at + size), 'latin1'));
}

test('frames come out of text, however it is cut', () => {
  const piece = fc.string({ unit: fc.constantFrom('a', '\n', '\0', '\0ma', '\0mark!', '\xff') });
  fc.assert(
    fc.property(fc.array(fc.tuple(piece, piece, piece)), fc.integer({ min: 1, max: 80 }), (rounds, size) => {
      let seen = '';
      const reader = new FrameReader('mark', {
        text: (bytes) => (seen += bytes.toString('latin1')),
        message: (bytes) => (seen += `<${bytes.toString('latin1')}>`),
      });
      const stream = rounds.map(
        ([text, one, other], n) => frame('+', n + 1, one) + text + frame('.', 0, other) + frame('.', n + 1, other),
      );
      inChunks(`${stream.join('')}\0ma`, size, (chunk) => reader.write(chunk));
      reader.end();
      expect(seen).toBe(`${rounds.map(([text, one, other]) => `${text}<${other}><${one}${other}>`).join('')}\0ma`);
    }),
    SEEDED,
  );
});

test('announced text goes and other text stays, however it is cut', () => {
  const lines = (letter: string) =>
    fc.array(fc.nat(3), { maxLength: 3 }).map((numbers) => numbers.map((n) => `${letter.repeat(n)}\n`).join(''));
  fc.assert(
    fc.property(fc.array(fc.tuple(lines('e'), lines('p'))), fc.integer({ min: 1, max: 9 }), (rounds, size) => {
      let kept = '';
      const filter = new EchoFilter((text) => (kept += text));
      for (const [echo, print] of rounds) {
        filter.announce(Buffer.from(`record\n${echo}`));
        inChunks(`${print}record\n${echo}`, size, (chunk) => filter.write(chunk));
      }
      expect(kept).toBe(rounds.map(([, print]) => print).join(''));
    }),
    SEEDED,
  );
});

test('an echo that never comes holds nothing back for good', () => {
  let kept = '';
  const filter = new EchoFilter((text) => (kept += text));
  filter.announce(Buffer.from('elsewhere\n'));
  filter.write(Buffer.from('line\nprompt? '));
  filter.flush();
  expect(kept).toBe('line\nprompt? ');
});

test('a copy of a record is recognised, before or after its original', () => {
  const ledger = new RecordLedger();
  const arrivals = [
    ['a', true],
    ['a', false],
    ['b', false],
    ['b', true],
    ['b', true],
  ] as const;
  expect(arrivals.map(([key, isOriginal]) => ledger.admit(key, isOriginal))).toEqual([1, null, 2, null, 3]);
});

test('old outcomes are forgotten, never confused', () => {
  const ledger = new RecordLedger();
  for (let line = 1; line <= 200_001; line++) {
    ledger.admit(`k${line}`, true);
    ledger.addOutcomes(`k${line}`, `${line % 7}`);
  }
  expect([1, 2, 200_001, 200_002].map((line) => ledger.outcomesOf(line))).toEqual([[], ['2'], ['4'], []]);
});
