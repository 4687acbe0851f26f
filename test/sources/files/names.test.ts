import { expect, test } from 'vitest';
import { labelsFor } from '../../../src/sources/files/file-labels.ts';
import { mergeRanks, parseBackupName } from '../../../src/sources/files/rotated-names.ts';

test.each([
  ['/var/log/api.log ./worker.log.gz stdin', 'api.log worker.log.gz stdin'],
  ['web1/logs/app.log web2/logs/app.log db.log', 'web1/app.log web2/app.log db.log'],
  ['app.log old/app.log', 'app.log old/app.log'],
  ['a/x/app.log b/x/app.log a/y/app.log', 'a/x/app.log b/app.log y/app.log'],
  ['/dev/fd/63 /dev/fd/62', 'pipe 1 pipe 2'],
])('%s are labelled %s', (names, labels) => expect(labelsFor(names.split(' ')).join(' ')).toBe(labels));

test.each([
  ['app.log.1', 'app.log'],
  ['logs.2/app.log.12.gz', 'logs.2/app.log'],
  ['app.log.2026-03-01_12-00', 'app.log'],
  ['app.log-20260301.zst', 'app.log'],
  ['app.3.log', 'app.log'],
  ['syslog.1', 'syslog'],
  ['app.log', undefined],
  ['worker-1', undefined],
  ['worker-1.log', undefined],
  ['logs.2/app', undefined],
])('%s is a backup of %s', (name, live) => expect(parseBackupName(name)?.live).toBe(live));

test('the parts of a rotated log rank oldest first, and other files as given', () => {
  const paths = ['z.log', 'app.log', 'app.log.1', 'app.log.10', 'app.log.2.gz', 'a.log'];
  const ranks = mergeRanks(paths);
  const order = paths.toSorted((one, other) => ranks[paths.indexOf(one)] - ranks[paths.indexOf(other)]);
  expect(order).toEqual(['z.log', 'app.log.10', 'app.log.2.gz', 'app.log.1', 'app.log', 'a.log']);
});
