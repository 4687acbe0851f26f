import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runShell, scratch, startLogview, until } from '../support/run.ts';

const jsonLine = (index: number, more: object = {}) =>
  `${JSON.stringify({ time: 1.7e12 + index, level: 30, name: `app.m${index % 7}`, msg: `né ${index}`, ...more })}\n`;

const lines = (count: number, line: (index: number) => string = jsonLine) =>
  Array.from({ length: count }, (_, index) => line(index)).join('');

/** Has each second thread note its reports in a file, and run `mishap` before each. Its first says that it is ready. */
function watchThreads(mishap = '') {
  const folder = scratch();
  const [hook, notes] = [join(folder, 'hook.cjs'), join(folder, 'notes')];
  writeFileSync(
    hook,
    `if (!require('node:worker_threads').isMainThread) {
      const { store } = Atomics;
      let reports = 0;
      Atomics.store = (...args) => {
        require('node:fs').appendFileSync(${JSON.stringify(notes)}, '.');
        reports++;
        ${mishap};
        return store(...args);
      };
    }`,
  );
  const reports = () => (existsSync(notes) ? readFileSync(notes).length : 0);
  return { env: { NODE_OPTIONS: `--require "${hook}"` }, reports };
}

/** Feeds logview until its second thread has made `wanted` reports. */
async function startBusy(args: string[], wanted: number, mishap?: string) {
  const { env, reports } = watchThreads(mishap);
  const run = startLogview(args, { env });
  const fed: string[] = [];
  const feed = (text: string) => {
    fed.push(text);
    return new Promise((resolve) => run.child.stdin.write(text, resolve));
  };
  const block = lines(3000);
  const feedUntil = (count: number) => until(() => feed(block).then(() => reports() >= count));
  await feedUntil(wanted);
  return { ...run, feed, fed, expectThreadAlive: () => feedUntil(reports() + 3) };
}

/** A limit on the address space, however wide, keeps logview to one thread. */
async function onOneThread(args: string[], input: string) {
  const { env, reports } = watchThreads();
  const quoted = args.map((arg) => `'${arg}'`).join(' ');
  const result = await runShell(`ulimit -v 1000000000; logview ${quoted}`, { input, env });
  expect(reports()).toBe(0);
  return result;
}

async function expectSameAsOneThread(args: string[], ending: string, wanted = 3, mishap?: string) {
  const { child, feed, fed, finished, expectThreadAlive } = await startBusy(args, wanted, mishap);
  await feed(ending);
  if (!mishap) await expectThreadAlive();
  child.stdin.end();
  const [two, one] = [await finished, await onOneThread(args, fed.join(''))];
  expect([two.status, one.status]).toEqual([0, 0]);
  expect(two.stderr).toBe(one.stderr);
  const [twoLines, oneLines] = [two.stdout.split('\n'), one.stdout.split('\n')];
  expect(twoLines.find((line, index) => line !== oneLines[index])).toBeUndefined();
  expect(twoLines.length).toBe(oneLines.length);
}

function oddLine(index: number) {
  if (index % 1499 === 0) return jsonLine(index, { name: `app.${'x'.repeat(20 + index / 1499)}` });
  if (index % 1201 === 0) return jsonLine(index, { level: 50, err: { stack: 'Error: no\n    at f (a.js:1:1)' } });
  if (index % 2503 === 0) return 'a plain \x1b[31mline\r\n';
  if (index % 4001 === 0) return `2026-01-02 03:04:05,678 WARNING app.text: line ${index}\n`;
  if (index === 9000) return jsonLine(index, { msg: '\x01'.repeat(400_000) });
  return jsonLine(index, { level: index % 2 ? 'audit' : 20, extra: { index } });
}

describe.runIf(process.platform === 'linux' && availableParallelism() > 1)('formatting on a second thread', () => {
  test.for([
    [['-o', 'pretty', '--color', 'always', '--theme', 'light']],
    [['-o', 'json', '--define-level', 'AUDIT=22']],
    [['-o', '{levelname:>8} {name} {message}']],
    [['-o', 'pretty', '--split']],
  ])('%j writes what one thread does, as columns grow and layouts change', async ([args]) => {
    await expectSameAsOneThread(args, lines(20_000, oddLine));
  });

  test.for([
    ['cannot start', 1, 'throw new Error("no")'],
    ['ends in the middle of its work', 3, 'if (reports === 3) process.exit(1)'],
  ] as const)('nothing is lost when the thread %s', async ([, wanted, mishap]) => {
    await expectSameAsOneThread(['-o', 'json'], lines(5000), wanted, mishap);
  });

  test('the last records come out when the input pauses', async () => {
    const { feed, output } = await startBusy(['-o', '{message}', '-l', 'info'], 3);
    for (let burst = 0; burst < 5; burst++) {
      // The scanner holds the very last record back, and writing that one would push the others out.
      const hidden = jsonLine(0, { level: 20 });
      await feed(lines(400, (index) => jsonLine(index, { msg: `burst ${burst} ${index}` })) + hidden);
      await until(() => output().stdout.endsWith(`burst ${burst} 399\n`));
    }
    expect(output().stdout.match(/^burst/gm)).toHaveLength(2000);
  });
});
