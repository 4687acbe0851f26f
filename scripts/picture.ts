// Draws docs/viewer.svg and docs/patterns.svg from the built program, driven through a pseudo-terminal.
// usage: tsx scripts/picture.ts
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOGVIEW } from '../bench/shell.ts';
import { startViewer, type ViewerRun } from '../bench/viewer-terminal.ts';
import { demoRequest } from '../src/sources/demo/demo-log.ts';
import { screenSvg } from './screen-svg.ts';

const FIND = '\x10';

const START = new Date(2026, 2, 1, 9, 12).getTime();

/** The demo's shop, from a fixed seed and a fixed time, so that a picture changes only when the viewer does. */
function shopRequests(count: number, gapMs: number): string[] {
  let seed = 7;
  const random = (): number => {
    seed = (seed * 48_271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  const requests = Array.from({ length: count }, (_, index) => demoRequest(START + index * gapMs, random));
  // Not every reader of a picture has a font for the demo's Japanese.
  return requests.filter((request) => !/\p{Script=Han}/u.test(request));
}

const fails = (request: string): boolean => request.includes('Traceback');

function shopLog(): string {
  const requests = shopRequests(420, 1370);
  return requests.slice(0, requests.findLastIndex(fails) + 3).join('');
}

/** Payments work until two thirds of the way through, and then fail. */
function outageLog(): string {
  const requests = shopRequests(9000, 400);
  const isLate = (index: number): boolean => index > (requests.length * 2) / 3;
  return requests.filter((request, index) => (isLate(index) ? !request.includes('charged') : !fails(request))).join('');
}

async function draw(
  name: string,
  text: string,
  rows: number,
  prepare: (run: ViewerRun) => Promise<unknown>,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'logview-picture-'));
  try {
    const log = join(folder, 'shop.log');
    writeFileSync(log, text);
    const run = startViewer(`${LOGVIEW} --theme dark '${log}'`, 124, rows);
    await run.waitFor((status) => /^ ([1-9][\d,]*)\/\1 +following/.test(status));
    await prepare(run);
    writeFileSync(new URL(`../docs/${name}.svg`, import.meta.url), screenSvg(run.emulator));
    await run.quit();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await draw('viewer', shopLog(), 28, (run) =>
  run.answerTime(`2${FIND}urllib3\r3${FIND}shop.db\r1`, (status) => status.includes('shop.db=DEBUG')),
);
await draw('patterns', outageLog(), 21, async (run) => {
  await run.answerTime('p', (_, screen) => /patterns in [\d,]+ records ─+\n.*TimeoutError/s.test(screen));
  const row = run.lines().findIndex((line) => line.includes('TimeoutError'));
  await run.answerTime('j'.repeat(row - 2), (_, screen) => screen.includes('could not charge'));
});
