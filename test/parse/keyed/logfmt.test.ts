import { expect, test } from 'vitest';
import { lines, recordsOf } from '../scanning.ts';

test.each([
  [
    'level=warn logger=shop.db msg="a \\"b\\"\\nc" ms=12 ok=true id=007 e=',
    'a "b"\nc',
    { ms: 12, ok: true, id: '007', e: '' },
  ],
  ['lvl=warn name=shop.db msg=404 n="5"', '404', { n: '5' }],
  ["event='it\\'s slow' level='warning' logger='shop.db'", "it's slow", {}],
  ['level=WARNING name=shop.db msg=took 5 s with level=error x=1', 'took 5 s with level=error x=1', {}],
  ['level=WARNING, name=shop.db, message=slow', 'slow', {}],
  ['level=WARNING  | logger=shop.db | slow query ms=5', 'slow query ms=5', {}],
  ['msg=slow query level=warn logger=shop.db level=info', 'slow query', { 'level#3': 'info' }],
])('%s', (line, message, fields) => {
  const [record] = recordsOf(lines(line));
  expect(record).toMatchObject({ level: 'WARNING', logger: 'shop.db', message });
  expect(record.fields).toEqual(fields);
});

test('pairs without a level or a message start no record, and a trace below one is its exception', () => {
  const records = recordsOf(
    lines('level=error msg=failed', 'retries=3 wait=5', 'goroutine 1 [running]:', 'main.main()'),
  );
  expect(records).toMatchObject([
    { message: 'failed\nretries=3 wait=5', exception: 'goroutine 1 [running]:\nmain.main()' },
  ]);
});
