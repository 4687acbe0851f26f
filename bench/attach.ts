// What attaching costs the program: for each record, for each call that it drops, and while --pid gets in. Needs a build.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NEW_PYTHON, PYTHON, pythonsWith } from '../test/support/pythons.ts';
import { BusyProgram, here, LOGVIEW, versionOf } from './attach-target.ts';
import type { Result } from './results.ts';

const TARGET_RATIO = 4;
const TARGET_EXTRA_MICROS = 1;
const RUNS = 3;
const MOST_RECORDS = 100_000;

export async function* attachResults(records: number): AsyncIterable<Result> {
  yield recordCost(records);
  for (const library of ['logging', 'loguru', 'structlog', 'structlog over logging']) {
    const [python] = pythonsWith(library.split(' ')[0]!);
    if (python !== undefined) yield droppedCallCost(library, [python, here('attach_dropped.py')]);
  }
  for (const library of ['pino', 'winston', 'debug']) {
    yield droppedCallCost(library, [process.execPath, here('attach-dropped.cjs')]);
  }
  for (const python of new Set([PYTHON, NEW_PYTHON])) if (python !== undefined) yield await pauseOfPid(python);
}

/** A level is set on another logger, so that each call has to be looked up. */
function droppedCallCost(library: string, program: readonly string[]): Result {
  const { plain, attached } = bestOfRuns([...program, library], ['-l', 'other=debug']);
  return {
    work: `\`--attach\`: a call that ${library} drops`,
    logview: `${attached.toFixed(2)} µs`,
    peers: `alone ${plain.toFixed(2)} µs`,
    target: `at most ${TARGET_EXTRA_MICROS} µs more`,
    met: attached - plain <= TARGET_EXTRA_MICROS,
  };
}

/** The longest that a busy program's main thread stands still, as timed inside it: the middle one of several attaches. */
async function pauseOfPid(python: string): Promise<Result> {
  const program = new BusyProgram(python);
  const [pauses, idle]: [number[], number[]] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    await program.longestPause();
    await sleep(1000);
    idle.push(await program.longestPause());
    const logview = program.attach();
    const closed = once(logview, 'close');
    const hasRecords = await Promise.race([once(logview.stdout!, 'data'), closed.then(() => false)]);
    pauses.push(hasRecords ? await program.longestPause() : Number.NaN);
    logview.stdout!.resume();
    logview.kill('SIGINT');
    await closed;
  }
  await program.finish();
  const middle = (values: number[]): number => values.sort((one, other) => one - other)[values.length >> 1]!;
  return {
    work: `\`--pid\`: the longest pause in a program on ${versionOf(python)}`,
    logview: pauses.some(Number.isNaN) ? 'could not attach' : `${middle(pauses)} ms`,
    peers: `alone ${middle(idle)} ms`,
    target: '',
    met: null,
  };
}

function recordCost(records: number): Result {
  const count = Math.min(records, MOST_RECORDS);
  const { plain, attached } = bestOfRuns([PYTHON, here('attach_cost.py'), String(count)], []);
  return {
    work: '`--attach`: what a record costs the program',
    logview: `${attached.toFixed(1)} µs (${(attached / plain).toFixed(1)} times)`,
    peers: `a StreamHandler alone ${plain.toFixed(1)} µs`,
    target: `within ${TARGET_RATIO} times`,
    met: attached <= TARGET_RATIO * plain,
  };
}

/** The best of several runs of each, taken in turns. */
function bestOfRuns(program: readonly string[], options: readonly string[]): { plain: number; attached: number } {
  const runs = Array.from(
    { length: RUNS },
    () => [runOnce([], program), runOnce(['--attach', ...options], program)] as const,
  );
  return {
    plain: Math.min(...runs.map(([plain]) => plain)),
    attached: Math.min(...runs.map(([, attached]) => attached)),
  };
}

/** Microseconds for each call, as timed inside the program. */
function runOnce(options: readonly string[], program: readonly string[]): number {
  const folder = mkdtempSync(join(tmpdir(), 'logview-bench-'));
  try {
    const result = join(folder, 'cost');
    const command = [...program, result];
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
