import { expect, test } from 'vitest';
import { createControl } from '../../src/attach/python/control.ts';
import { OFF } from '../../src/record/levels.ts';
import { UsageError } from '../../src/record/problems.ts';
import { PYTHON, runLogview, startProcess, until } from '../support/run.ts';
import { collect } from './support.ts';

const LISTENER = `
import logging, logging.config, sys
logging.basicConfig()
listener = logging.config.listen(0); listener.daemon = True; listener.start(); listener.ready.wait()
print(listener.port, flush=True)
for _ in sys.stdin: print(logging.root.level, logging.getLogger("shop.db").level, len(logging.root.handlers), flush=True)
`;

async function startListener() {
  const { child, output, finished } = startProcess(PYTHON, ['-c', LISTENER]);
  await until(() => output().stdout.includes('\n'));
  const reaches = (state: string) => until(() => child.stdin.write('\n') && output().stdout.endsWith(`\n${state}\n`));
  return { address: `127.0.0.1:${output().stdout.trim()}`, reaches, child, finished };
}

test('levels are sent, changed and taken back, and the handlers stay', async () => {
  const { address, reaches } = await startListener();
  const { intake, notes } = collect();
  const control = createControl(address, new Map([['shop.db', 10]]));
  await control.read(intake);
  await reaches('30 10 1');
  control.setLevels(new Map(Object.entries({ root: 20, 'shop.db': OFF })));
  await reaches('20 10 1');
  control.setLevels(new Map());
  await reaches('30 0 1');
  expect([notes, control.status().text]).toEqual([[], `controls ${address}`]);
});

test('a stream sends --level', async () => {
  const { address, reaches } = await startListener();
  expect((await runLogview(['--control', address, '-l', 'shop.db=debug'])).status).toBe(0);
  await reaches('30 10 1');
});

test('a program that has gone is reported', async () => {
  const { address, child, finished } = await startListener();
  const { intake, notes } = collect();
  const control = createControl(address, new Map());
  await control.read(intake);
  child.kill();
  await finished;
  control.setLevels(new Map([['a', 10]]));
  await until(() => notes.length > 0);
  expect(notes[0]).toContain(`cannot send levels to ${address}: connection refused`);
  expect(control.status().text).toBe(`cannot reach ${address}`);
});

test.each(['', 'localhost', 'localhost:0', 'localhost:70000', 'a:b:1'])('%j is no address', (address) => {
  expect(() => createControl(address, new Map())).toThrow(UsageError);
});
