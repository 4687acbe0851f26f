import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { jsonLines } from '../../support/run.ts';
import { recordsOf } from '../scanning.ts';

const python = (...args: string[]) => execFileSync('python3', args, { encoding: 'utf8' }).trim();

test("logs made of the log calls in Python's own library", { timeout: 180_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'logview-calls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const library = python('-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))');
  python(fileURLToPath(new URL('real_calls.py', import.meta.url)), folder, process.env.SEED ?? '11', '200', library);

  const right = { level: 0, record: 0, of: 0 };
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.log'))) {
    const read = new Map(recordsOf(readFileSync(join(folder, name))).map((record) => [record.line, record]));
    for (const want of jsonLines(readFileSync(join(folder, name.replace(/log$/, 'expected.jsonl')), 'utf8'))) {
      const got = read.get(want.line);
      const isWhole =
        got?.message.split('\n')[0] === want.message &&
        (!('logger' in want) || got.logger === want.logger) &&
        Boolean(got.exception) === Boolean(want.exception);
      right.of++;
      right.level += Number(got?.levelno === want.levelno);
      right.record += Number(got?.levelno === want.levelno && isWhole);
    }
  }
  expect(right.level / right.of).toBeGreaterThanOrEqual(0.9995);
  expect(right.record / right.of).toBeGreaterThanOrEqual(0.95);
});
