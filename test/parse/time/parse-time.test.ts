import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTime } from '../../../src/parse/time/parse-time.ts';

process.env.TZ = 'Europe/Berlin';
const NOW = Date.UTC(2026, 5, 15, 10);

function iso(text: string, formats?: string[]) {
  const micros = parseTime(text, NOW, formats);
  return micros === null ? null : new Date(Math.floor(micros / 1000)).toISOString().replace('.000', '');
}

test.each([
  ['2026-03-01T12:00:00Z', '2026-03-01T12:00:00Z'],
  ['2026-03-01 12:00:00,123', '2026-03-01T11:00:00.123Z'],
  ['2026-03-01 12:00:00,123.123', '2026-03-01T11:00:00.123Z'],
  ['2026-03-01T12:00:00.5-05:30', '2026-03-01T17:30:00.500Z'],
  ['2026-03-01 12:00:00 +0100 CET', '2026-03-01T11:00:00Z'],
  ['2026-03-01 12:00:00 PST', '2026-03-01T20:00:00Z'],
  ['2026-03-01', '2026-02-28T23:00:00Z'],
  ['01/Mar/2026:12:00:00 +0000', '2026-03-01T12:00:00Z'],
  ['Sun, 01 Mar 2026 12:00:00 GMT', '2026-03-01T12:00:00Z'],
  ['Sun Mar  1 12:00:00 UTC 2026', '2026-03-01T12:00:00Z'],
  ['March 1, 2026 12:05:00 AM', '2026-02-28T23:05:00Z'],
  ['2026年3月1日 12:00:00', '2026-03-01T11:00:00Z'],
  ['20260301T120000Z', '2026-03-01T12:00:00Z'],
  ['1772366400.25', '2026-03-01T12:00:00.250Z'],
  ['03/04/2026 12:00', '2026-03-04T11:00:00Z'],
  ['03.04.2026 12:00', '2026-04-03T10:00:00Z'],
  ['11/05/2026 12:00', '2026-05-11T10:00:00Z'],
  ['26/06/15 11:00:00', '2026-06-15T09:00:00Z'],
])('%s is %s', (text, expected) => expect(iso(text)).toBe(expected));

test.each([
  ['Jun 15 11:00:00', '2026-06-15T09:00:00Z'],
  ['Jun 15 13:00:00', '2025-06-15T11:00:00Z'],
  ['Feb 29 12:00:00', '2024-02-29T11:00:00Z'],
  ['11:59:59', '2026-06-15T09:59:59Z'],
  ['12:00:01', '2026-06-14T10:00:01Z'],
])('%s is the latest such time that is not in the future', (text, expected) => expect(iso(text)).toBe(expected));

test.each(['', 'soon', '1.2.3', '12', '2026-02-30 12:00:00', '2026-13-01 12:00:00', '25:00:00', '12:00:00 and more'])(
  '"%s" is no time',
  (text) => expect(iso(text)).toBeNull(),
);

test('microseconds are kept, and further digits dropped', () => {
  expect(parseTime('2026-03-01T12:00:00.123456789Z', NOW)).toBe(Date.UTC(2026, 2, 1, 12) * 1000 + 123456);
});

test('local time is right on both sides of a change of the clocks', () => {
  const minutes = fc.tuple(fc.constantFrom([2, 29], [9, 25]), fc.nat(5), fc.nat(59));
  const pad = (value: number) => String(value).padStart(2, '0');
  fc.assert(
    fc.property(minutes, ([[month, day], hour, minute]) => {
      const text = `2026-${pad(month + 1)}-${day} ${pad(hour)}:${pad(minute)}:00`;
      expect(parseTime(text, NOW)).toBe(new Date(2026, month, day, hour, minute).getTime() * 1000);
    }),
    { seed: 1 },
  );
});

test('what strftime writes is read back, with the format or without', () => {
  const usual = [
    '%F %T',
    '%c',
    '%d-%b-%y %H:%M:%S',
    '%A, %d %B %Y %I:%M:%S %p',
    '%Y%m%d-%H%M%S',
    '%Y-%m-%d_%H-%M-%S',
    '%T %d/%m/%Y',
    '%y%m%d %T',
    '%Y.%m.%d %T %z',
    '%s',
  ];
  const unusual = ['%S:%M:%H on %d of %B, %Y', '%Y/%j %Hh%Mm%Ss', '%d%m%Y%H%M%S'];
  const script = 'import sys, time\nfor f in sys.argv[1:]: print(time.strftime(f, time.localtime(1774000000)))';
  const texts = execFileSync('python3', ['-c', script, ...usual, ...unusual], { encoding: 'utf8' }).split('\n');
  [...usual, ...unusual].forEach((format, index) => {
    expect(parseTime(texts[index], NOW, [format]), format).toBe(1774000000e6);
    if (usual.includes(format)) expect(parseTime(texts[index], NOW), format).toBe(1774000000e6);
  });
});
