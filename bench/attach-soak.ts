// usage: npm run soak -- [ATTACHES]     Ends logview at random moments of an attach, and checks the program each time.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathOf } from '../src/attach/python/python-process.ts';
import { listProcesses } from '../src/sources/command/process-table.ts';
import { PYTHON } from '../test/support/pythons.ts';
import { BusyProgram, versionOf } from './attach-target.ts';

const SIGNALS = ['SIGINT', 'SIGINT', 'SIGTERM', 'SIGKILL'] as const;
const PATIENCE_MS = 20_000;

const attaches = Number(process.argv[2] ?? 100);
const temporary = mkdtempSync(join(tmpdir(), 'soak-'));
const program = new BusyProgram(PYTHON);
await program.longestPause();
const holdings = program.holdings();
let [usualMs, gotIn] = [Number.POSITIVE_INFINITY, 0];
const isGdbAtWork = (): boolean => listProcesses().some(({ pid }) => pathOf(`/proc/${pid}/cwd`).startsWith(temporary));

for (let attach = 1; attach <= attaches; attach++) {
  const start = performance.now();
  const logview = program.attach({ TMPDIR: temporary });
  const closed = once(logview, 'close');
  const firstRecord = once(logview.stdout!, 'data').then(() => {
    usualMs = performance.now() - start;
    gotIn++;
    logview.stdout!.resume();
  });
  // Every tenth runs until it has records, which shows that attaching still works, and how long it takes.
  const cut = attach % 10 === 1 ? firstRecord : sleep(Math.random() * 1.2 * usualMs);
  if ((await Promise.race([cut, closed.then(() => 'refused')])) === 'refused') {
    // If the program has died, this throws with its last words.
    await program.longestPause();
    throw new Error(`attach ${attach} failed`);
  }
  process.kill(-logview.pid!, SIGNALS[attach % SIGNALS.length]);
  await closed;
  // gdb may outlast logview, even one that has yet to take hold, and must be gone before the next.
  for (const deadline = Date.now() + PATIENCE_MS; isGdbAtWork() || !program.isAsBefore(holdings); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`after attach ${attach}, something has stayed in the program`);
  }
  await program.longestPause();
}
await program.finish();
rmSync(temporary, { recursive: true, force: true });
console.log(`${versionOf(PYTHON)}: ${attaches} attaches, ${gotIn} of them as far as a record; the program is unharmed`);
