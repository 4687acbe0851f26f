// usage: tsx bench/viewer.ts [TEXT_WORKLOAD [MEASUREMENT...]]     or as the `viewer` part of npm run bench
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { exactCount } from '../src/render/counts.ts';
import { peerTime, type Result, seconds, TABLE_HEAD, tableRow } from './results.ts';
import { isInstalled, LOGVIEW, shell, timeSideBySide, workload } from './shell.ts';
import { startViewer, type ViewerRun } from './viewer-terminal.ts';

type Measurement = (path: string) => Promise<Result[]>;

const RUNS = 5;
const OPENING_RUNS = 9;
const SOAK_SECONDS = Number(process.env.SOAK_SECONDS ?? 60);
const FEEDER = fileURLToPath(new URL('viewer_feeder.py', import.meta.url));

function percentile(values: readonly number[], share: number): number {
  return values.toSorted((left, right) => left - right)[Math.floor((values.length - 1) * share)]!;
}

const median = (values: readonly number[]): number => percentile(values, 0.5);
const milliseconds = (value: number): string => `${value.toFixed(0)} ms`;

function atMost(work: string, value: number, limit: number, show: (value: number) => string): Result {
  return { work, logview: show(value), peers: '', target: show(limit), met: value <= limit };
}

function memory(work: string, run: ViewerRun, limit: number): Result {
  return atMost(work, run.megabytes('VmHWM'), limit, (value) => `${value.toFixed(0)} MB`);
}

/** The records of a text workload that have these words on their first line. */
function countRecords(path: string, words = ''): number {
  return Number(shell(`LC_ALL=C grep -c '^[0-9].*${words}' '${path}'`));
}

function showsCount(shown: number, total: number): (status: string) => boolean {
  return (status) => status.startsWith(` ${exactCount(shown)}/${exactCount(total)} `) && !status.includes('searching');
}

function peerSeconds(name: string, script: string): number | null {
  return isInstalled(name) ? timeSideBySide([script], RUNS)[0]! : null;
}

function against(work: string, own: number, [name, peer]: [string, number | null], factor: number): Result {
  return {
    work,
    logview: seconds(own),
    peers: peer === null ? `${name} is not installed` : peerTime(name, peer, own),
    target: factor === 1 ? 'sooner' : `within ${factor}× the time`,
    met: peer === null ? null : own <= peer * factor,
  };
}

async function openWhole(path: string, total: number): Promise<ViewerRun> {
  const run = startViewer(`${LOGVIEW} '${path}'`);
  await run.waitFor(showsCount(total, total));
  await sleep(1500);
  return run;
}

export async function measureOpening(path: string, kind = 'text'): Promise<Result[]> {
  const total = countRecords(path);
  const [firstScreens, wholeFiles, lnavTimes]: [number[], number[], number[]] = [[], [], []];
  for (let round = 0; round < OPENING_RUNS; round++) {
    if (isInstalled('lnav')) lnavTimes.push(...timeSideBySide([`HOME="$PWD" lnav -n -q '${path}'`], 1));
    const run = startViewer(`${LOGVIEW} '${path}'`);
    firstScreens.push(await run.waitFor((status) => /^ [1-9][\d,]*\//.test(status)));
    wholeFiles.push(await run.waitFor(showsCount(total, total)));
    await run.quit();
  }
  const lnav: [string, number | null] = ['`lnav -n -q`', lnavTimes.length > 0 ? median(lnavTimes) : null];
  return [
    against(`viewer: the whole file indexed, ${kind}`, median(wholeFiles) / 1000, lnav, 0.8),
    against(`viewer: first screen, ${kind}`, median(firstScreens) / 1000, lnav, 1),
  ];
}

export async function measureTextFilter(path: string): Promise<Result[]> {
  const [total, words] = [countRecords(path), 'payment'];
  const matching = countRecords(path, words);
  const run = await openWhole(path, total);
  const [firstScreens, wholeCounts]: [number[], number[]] = [[], []];
  for (let round = 0; round < RUNS; round++) {
    await run.answerTime('/', (status) => status.includes('keep'));
    const isFiltered = (_: string, screen: string): boolean => screen.split('timed out').length > 35;
    const [first, whole] = await Promise.all([
      run.answerTime(words, isFiltered),
      run.answerTime('', showsCount(matching, total)),
    ]);
    firstScreens.push(first);
    wholeCounts.push(whole);
    await run.answerTime('\x1b', showsCount(total, total));
  }
  const peak = memory('viewer: peak memory, after filtering', run, 250);
  await run.quit();
  const ripgrep = peerSeconds('rg', `rg -ic ${words} '${path}'`);
  return [
    atMost('viewer: text filter, first screen', median(firstScreens), 100, milliseconds),
    against('viewer: text filter, whole count', median(wholeCounts) / 1000, ['`rg -i`', ripgrep], 4),
    peak,
  ];
}

export async function measureTenfold(path: string): Promise<Result[]> {
  const tenfold = join(tmpdir(), `logview-bench-${process.pid}.log`);
  try {
    shell(`for copy in {1..10}; do cat '${path}'; done >'${tenfold}'`);
    const total = 10 * countRecords(path);
    const critical = 10 * countRecords(path, ' - CRITICAL - ');
    const run = await openWhole(tenfold, total);
    const times: number[] = [];
    for (let round = 0; round < RUNS; round++) {
      times.push(await run.answerTime('5', showsCount(critical, total)));
      times.push(await run.answerTime('0', showsCount(total, total)));
    }
    await run.answerTime('/payment\r', showsCount(10 * countRecords(path, 'payment'), total));
    const peak = memory('viewer: peak memory, ten times the records', run, 420);
    await run.quit();
    return [atMost('viewer: a level change, ten times the records', median(times), 100, milliseconds), peak];
  } finally {
    rmSync(tenfold, { force: true });
  }
}

function startBusyStream(path: string, flags = ''): ViewerRun {
  return startViewer(`${LOGVIEW} ${flags} < <(python3 '${FEEDER}' '${path}' 100000)`);
}

export async function measureKeysUnderLoad(path: string): Promise<Result[]> {
  const run = startBusyStream(path);
  await sleep(3000);
  const times: number[] = [];
  for (let round = 0; round < 50; round++) {
    times.push(await run.answerTime('3', (status) => status.includes('WARNING')));
    await sleep(70);
    times.push(await run.answerTime('0', (status) => !status.includes('WARNING')));
    await sleep(70);
  }
  await run.quit();
  const work = 'viewer: key to screen at 100,000 records a second, 95th percentile';
  return [atMost(work, percentile(times, 0.95), 50, milliseconds)];
}

export async function measureIdle(path: string): Promise<Result[]> {
  const run = startViewer(`${LOGVIEW} < <(head -10000 '${path}'; exec sleep 60)`);
  // V8 tidies its heap in the first quiet seconds, which is not what an idle hour costs.
  await sleep(20_000);
  const before = run.cpuSeconds();
  await sleep(20_000);
  const percent = ((run.cpuSeconds() - before) / 20) * 100;
  await run.quit();
  return [atMost('viewer: idle on an open pipe, share of a core', percent, 1, (value) => `${value.toFixed(1)}%`)];
}

/** With `--keep` reached, not even the index grows, so any growth is a leak. */
export async function measureSoak(path: string): Promise<Result[]> {
  const run = startBusyStream(path, '--keep 100M');
  const samples: number[] = [];
  for (let second = 0; second < SOAK_SECONDS; second++) {
    await sleep(1000);
    samples.push(run.megabytes('VmRSS'));
  }
  await run.quit();
  const third = Math.floor(SOAK_SECONDS / 3);
  const [middle, last] = [median(samples.slice(third, 2 * third)), median(samples.slice(2 * third))];
  const work = `viewer: memory over ${SOAK_SECONDS} s at 100,000 records a second, \`--keep 100M\``;
  const logview = `${middle.toFixed(0)} MB, then ${last.toFixed(0)} MB`;
  return [{ work, logview, peers: '', target: 'flat', met: last <= middle * 1.1 }];
}

const MEASUREMENTS: Record<string, Measurement> = {
  opening: measureOpening,
  filter: measureTextFilter,
  tenfold: measureTenfold,
  keys: measureKeysUnderLoad,
  idle: measureIdle,
  soak: measureSoak,
};

export async function* viewerResults(records: number): AsyncGenerator<Result> {
  const { opening: _, ...others } = MEASUREMENTS;
  yield* await measureOpening(workload('varied-text', records), 'varied text');
  yield* await measureOpening(workload('text', records), 'plain text');
  for (const measure of Object.values(others)) yield* await measure(workload('text', records));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [path = workload('text', 1_000_000), ...chosen] = process.argv.slice(2);
  console.log(TABLE_HEAD);
  for (const [name, measure] of Object.entries(MEASUREMENTS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    for (const result of await measure(resolve(path))) console.log(tableRow(result));
  }
}
