import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.ts';
import { parseSize } from '../../src/cli/option-values.ts';
import { readSettings } from '../../src/cli/settings.ts';
import { parseMoment } from '../../src/filter/typed-time.ts';
import { isoTime } from '../../src/record/record-json.ts';

const NOW = Date.parse('2026-03-05T10:00:00Z');

test.each([
  ['10m', '2026-03-05T09:50:00.000Z'],
  ['1h30m', '2026-03-05T08:30:00.000Z'],
  ['2 days ago', '2026-03-03T10:00:00.000Z'],
  ['9:30', '2026-03-05T09:30:00.000Z'],
  ['2026-03-01', '2026-03-01T00:00:00.000Z'],
  ['2026-03-01T12:00:00.123456+0100', '2026-03-01T11:00:00.123456Z'],
  ['2026-03-01 12:00:00,5-02', '2026-03-01T14:00:00.500Z'],
])('%s is %s', (text, iso) => expect(isoTime(parseMoment('--since', text, NOW, false))).toBe(iso));

test.each(['', '10', '10x', '25:00', '2026-02-30', '9999999999999w'])('"%s" is no time', (text) => {
  expect(() => parseMoment('--since', text, NOW, false)).toThrow('cannot read');
});

test('sizes are in powers of 1024', () => {
  expect(['100', '64kb', '1.5M', '2GiB'].map(parseSize)).toEqual([100, 65_536, 1_572_864, 2 ** 31]);
});

test('settings are plain data, with a field for each option', () => {
  const line = '-l audit,a.b=off --define-level AUDIT=35 -n 5 --since 10m --key level=sev --keep 1k --no-merge a -- b';
  const settings = readSettings(parseArguments(line.split(' ')), NOW);
  expect(JSON.parse(JSON.stringify(settings))).toStrictEqual(settings);
  expect(settings).toMatchObject({ tail: 5, keep: 1024, noMerge: true, follow: false, splitAt: null, tee: [] });
  expect(settings).toMatchObject({
    files: ['a'],
    command: ['b'],
    key: { level: 'sev' },
    since: (NOW - 600_000) * 1000,
  });
  expect(settings.level[0]).toEqual(['root', 35]);
});
