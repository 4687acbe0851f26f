import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, runLogview, runPython, scratch } from '../support/run.ts';

const ZONES = [
  'CET-1CEST,M3.5.0,M10.5.0/3',
  'AEST-10AEDT,M10.1.0,M4.1.0/3',
  '<-02>2<-01>,M3.5.0/-1,M10.5.0/0',
  'AAA3BBB,J60/1:30,300',
  'IST-5:30',
  'UTC+3',
  '',
  'Asia/Seoul',
  ':Europe/Dublin',
  'America/Sao_Paulo',
  'Australia/Lord_Howe',
  '/usr/share/zoneinfo/Asia/Kathmandu',
];
const DATE_FORMAT = '%Y-%m-%d %H:%M:%S %z %Z';

test.each(ZONES)("TZ='%s' reads and writes times as Python does", async (TZ) => {
  // Every hour around the changes of 2026, and a few days from 1990 to 2060.
  const python = `
import calendar, time
days = [(2026, 2, 28), (2026, 3, 28), (2026, 4, 4), (2026, 10, 3), (2026, 10, 24), (2026, 10, 27)]
moments = [calendar.timegm((*day, 0, 0, 0)) + 3600 * hour for day in days for hour in range(48)]
for moment in moments + list(range(631152000, 2840140800, 9999991)):
    print(moment, time.strftime('${DATE_FORMAT}', time.localtime(moment)))`;
  const rows = (await runPython(python, { env: { TZ } })).stdout.trim().split('\n');
  const moments = rows.map((row) => new Date(Number.parseInt(row, 10) * 1000).toISOString());
  const shown = rows.map((row) => row.slice(row.indexOf(' ') + 1));

  const config = JSON.stringify({
    version: 1,
    formatters: { f: { format: '%(asctime)s', datefmt: DATE_FORMAT } },
    handlers: { h: { class: 'logging.StreamHandler', formatter: 'f' } },
    root: { handlers: ['h'] },
  });
  const path = join(scratch(), 'logging.json');
  writeFileSync(path, config);
  const input = moments.map((time) => `{"time":"${time}","level":"error","message":"m"}\n`).join('');
  expect((await runLogview(['--config', path], { input, env: { TZ } })).stderr.trim().split('\n')).toEqual(shown);

  // A reading that comes twice is taken for the first.
  const readings = shown.map((text) => text.slice(0, 19));
  const log = readings.map((reading) => `${reading},000 INFO app: m\n`).join('');
  const read = jsonLines((await runLogview(['-o', 'json'], { input: log, env: { TZ } })).stdout);
  const isPlain = (index: number) => index === 0 || shown[index].slice(20) === shown[index - 1].slice(20);
  expect(read.map(({ time }) => time).filter((_, index) => isPlain(index))).toEqual(
    moments.filter((_, index) => isPlain(index)),
  );
});

test('--since and pretty times follow a POSIX zone', async () => {
  const input = ['10:59', '11:00'].map((time) => `{"time":"2026-07-01T${time}:00Z","message":"m"}\n`).join('');
  const { stdout } = await runLogview(['-o', 'pretty', '--since', '2026-07-01T13:00'], {
    input,
    env: { TZ: ZONES[0] },
  });
  expect(stdout).toMatch(/^2026-07-01 13:00:00.000 +m\n$/);
});
