// What --attach costs the program for each record, against the same StreamHandler without it. Needs a build.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Result } from './results.ts';

const LOGVIEW = fileURLToPath(new URL('../bin/logview.js', import.meta.url));
const PROGRAM = fileURLToPath(new URL('attach_cost.py', import.meta.url));
const TARGET_RATIO = 4;
const RUNS = 3;
const MOST_RECORDS = 100_000;

/** The best of several runs of each, taken in turns. */
export function* attachResults(records: number): Iterable<Result> {
  const count = Math.min(records, MOST_RECORDS);
  const runs = Array.from({ length: RUNS }, () => ({
    plain: runOnce([], count),
    attached: runOnce(['--attach'], count),
  }));
  const plain = Math.min(...runs.map((run) => run.plain));
  const attached = Math.min(...runs.map((run) => run.attached));
  yield {
    work: '`--attach`: what a record costs the program',
    logview: `${attached.toFixed(1)} µs (${(attached / plain).toFixed(1)} times)`,
    peers: `a StreamHandler alone ${plain.toFixed(1)} µs`,
    target: `within ${TARGET_RATIO} times`,
    met: attached <= TARGET_RATIO * plain,
  };
}

/** Microseconds for each record, as timed inside the program. */
function runOnce(options: readonly string[], records: number): number {
  const folder = mkdtempSync(join(tmpdir(), 'logview-bench-'));
  try {
    const result = join(folder, 'cost');
    const command = [process.env.PYTHON ?? 'python3', PROGRAM, String(records), result];
    const { status, stderr } = spawnSync(process.execPath, [LOGVIEW, ...options, '--', ...command], {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    });
    // A run that was not attached, or that lost records, says so and must not count.
    if (status !== 0 || stderr !== '') throw new Error(`the measured run failed with status ${status}: ${stderr}`);
    return Number(readFileSync(result, 'utf8'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
