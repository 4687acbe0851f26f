// Draws docs/viewer.svg from the built program, driven through a pseudo-terminal.   usage: tsx scripts/picture.ts
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOGVIEW } from '../bench/shell.ts';
import { startViewer } from '../bench/viewer-terminal.ts';
import { demoRequest } from '../src/sources/demo/demo-log.ts';
import { screenSvg } from './screen-svg.ts';

const FIND = '\x10';

/** The demo's shop, from a fixed seed and a fixed time, so that the picture changes only when the viewer does. */
function shopLog(): string {
  let seed = 7;
  const random = (): number => {
    seed = (seed * 48_271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  const start = new Date(2026, 2, 1, 9, 12).getTime();
  const requests = Array.from({ length: 420 }, (_, index) => demoRequest(start + index * 1370, random));
  // Not every reader of the picture has a font for the demo's Japanese.
  const printable = requests.filter((request) => !/\p{Script=Han}/u.test(request));
  return printable.slice(0, printable.findLastIndex((request) => request.includes('Traceback')) + 3).join('');
}

const folder = mkdtempSync(join(tmpdir(), 'logview-picture-'));
try {
  const log = join(folder, 'shop.log');
  writeFileSync(log, shopLog());
  const run = startViewer(`${LOGVIEW} --theme dark '${log}'`, 124, 28);
  await run.waitFor((status) => /^ ([1-9][\d,]*)\/\1 +following/.test(status));
  run.press(`2${FIND}urllib3\r3${FIND}shop.db\r1`);
  await run.waitFor((status) => status.includes('shop.db=DEBUG'));
  writeFileSync(new URL('../docs/viewer.svg', import.meta.url), screenSvg(run.emulator));
  await run.quit();
} finally {
  rmSync(folder, { recursive: true });
}
