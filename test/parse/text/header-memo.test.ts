import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkScanAgreesWithDecode } from '../invariants.ts';
import { scanAll } from '../scanning.ts';

const FORMATS = [
  'TIME - NAME - LEVEL - TEXT',
  'TIME LEVEL NAME: TEXT',
  '[TIME] [LEVEL] NAME TEXT',
  'TIME LEVEL TEXT',
  'LEVEL:NAME:TEXT',
  'LEVEL TIME NAME | TEXT',
  'TIME\tLEVEL\tNAME\tTEXT',
  '{"time":"TIME","level":"LEVEL","name":"NAME","msg":"TEXT"}',
];
const TIMES = ['2026-03-01 12:MM:SS,FFF', '2026-03-01TMM:00:SS.FFFZ', '01/Mar/2026:12:MM:SS +0100', '12:MM:SS'];
const TEXTS = [
  'order 7 paid',
  'GET /a/7?b=c done',
  'ready',
  'shop is open',
  'shop.db: miss',
  '[db] slow',
  'worker[12]: up',
  '',
  '7 left',
];
const ODD_LINES = ['', '  more', 'Traceback (most recent call last):', 'plain print', '{"log":"x\\n"}', 'web-1  | up'];

const digits = (count: number, below: number) => fc.nat(below - 1).map((value) => `${value}`.padStart(count, '0'));
const line = fc.record({
  MM: digits(2, 24),
  SS: digits(2, 60),
  FFF: digits(3, 1000),
  LEVEL: fc.constantFrom('INFO', 'ERROR', 'Level 35'),
  NAME: fc.constantFrom('shop.db1', 'shop.db2', 'root'),
  TEXT: fc.constantFrom(...TEXTS),
  damage: fc.option(fc.tuple(fc.nat(60), fc.constantFrom(...'09:; .x\r\x1b"')), { freq: 2 }),
  oddity: fc.nat(200),
});
const log = fc
  .tuple(fc.constantFrom(...FORMATS), fc.constantFrom(...TIMES), fc.array(line, { minLength: 600, maxLength: 600 }))
  .map(([format, time, lines]) =>
    lines.map((parts, index) => {
      const values = index < 200 ? { ...parts, TEXT: 'shop is open' } : parts;
      const text = format.replace('TIME', time).replace(/MM|SS|FFF|LEVEL|NAME|TEXT/g, (name) => values[name]);
      if (index < 200) return text;
      const isDamaged = parts.damage && index % 5 === 0;
      if (isDamaged) return text.slice(0, parts.damage[0]) + parts.damage[1] + text.slice(parts.damage[0] + 1);
      return ODD_LINES[parts.oddity] ?? text;
    }),
  );

test('recalled headers give what a scan of each line alone gives', () => {
  const columns = ({ rows }) =>
    rows.map(({ raw, counted, loggerId, flags, record }) => [`${raw}`, counted, loggerId, flags, record.line]);
  const agrees = (lines: string[]) => {
    const input = Buffer.from(`${lines.join('\n')}\n`);
    const oneLineAChunk = lines.map((text) => text.length + 1);
    expect(columns(scanAll(input, {}))).toEqual(columns(scanAll(input, {}, oneLineAChunk)));
    checkScanAgreesWithDecode(input);
  };
  fc.assert(fc.property(log, agrees), { seed: 20260301, numRuns: 40, endOnFailure: true });
});
