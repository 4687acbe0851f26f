import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { withShiftedBackups } from '../../../src/sources/files/open-together.ts';
import { scratch } from '../../support/run.ts';

test('adds one backup for each rotation since the start, and only to a list of backups', async (context) => {
  const live = join(scratch(), 'app.log');
  for (const number of [1, 2, 3, 4]) writeFileSync(`${live}.${number}`, '');
  await sleep(200);
  writeFileSync(live, '');
  const rotatedAt = statSync(live).birthtimeMs;
  if (rotatedAt === 0) context.skip('this file system keeps no time of birth');
  const given = [live, `${live}.1`, `${live}.2`];
  expect(withShiftedBackups(given, rotatedAt - 1)).toEqual([...given, `${live}.3`]);
  expect(withShiftedBackups(given, rotatedAt + 1)).toEqual(given);
  expect(withShiftedBackups([live], rotatedAt - 1)).toEqual([live]);
});
