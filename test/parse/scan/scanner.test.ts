import { describe, expect, test } from 'vitest';
import { CONTINUES, HAS_LEVEL, MID_LINE } from '../../../src/record/batch.ts';
import { lines, recordsOf, scanAll, startScanning } from '../scanning.ts';

const messagesOf = (input: string | Buffer) => recordsOf(input).map((record) => record.message);
const TRACEBACK = 'Traceback (most recent call last):\n';

describe('lines', () => {
  test.each([
    [
      'a byte-order mark, CRLF and no last line end',
      '\ufeffINFO:app:one\r\n two\r\nINFO:app:three',
      ['one\n two', 'three'],
    ],
    ['a title and a blank line', 'Nightly run\n\nINFO:app:one\n', ['Nightly run', 'one']],
    ['blank lines', '\n \n{"msg":"one"}\n\n\n{"msg":"two"}\n\n', ['one', 'two']],
    ['plain lines after JSON', '{"msg":"one"}\ntwo\n  three\n', ['one', 'two', '  three']],
    ['colour codes', '\x1b[32mINFO\x1b[0m:app:\x1b[1;38:5:2mone\x1b[K\n\x1b[2m{"msg":"two"}\x1b[m\n', ['one', 'two']],
    ['a progress bar', '\r10%\r55%\r100%\r   \r\n', ['100%']],
    ['a record over a progress bar', '\r10%\rINFO:app:one\n', ['one']],
    ['a quiet record over an error', 'ERROR:app:one\rINFO:app:two\n', ['one', 'two']],
    ['different records parted by carriage returns', 'INFO:app:1\rERROR:app:2\rINFO:app:3', ['1', '2', '3']],
    ['a record that redraws itself', 'INFO:app:10%\rINFO:app:55%\rINFO:app:100%\r\n', ['100%']],
    ['a Windows-1252 byte among UTF-8', Buffer.from('caf\xc3\xa9 No\xebl\n', 'latin1'), ['café Noël']],
    ['the NULs of a truncated file', '\0\0\0INFO:app:one\n', ['one']],
    ['Windows-1252', Buffer.from('{"msg":"caf\xe9 \x80"}\n', 'latin1'), ['café €']],
  ])('%s', (_, input, messages) => {
    expect(messagesOf(input)).toEqual(messages);
  });

  test('are numbered from where reading starts', () => {
    const source = { name: 'app.log', firstLine: 40 };
    expect(recordsOf('\nINFO:app:one\n two\nINFO:app:three\n', { source }).map(({ line }) => line)).toEqual([41, 43]);
  });

  test('that lie in one chunk are not copied', () => {
    const { scanner, batches } = startScanning();
    const text = Buffer.from('INFO:app:one\n'.repeat(10_000));
    for (const chunk of [text.subarray(0, 50_003), text.subarray(50_003)]) scanner.write(chunk);
    const copied = batches.filter(({ bytes }) => bytes.buffer !== text.buffer);
    expect(copied.reduce((sum, { bytes }) => sum + bytes.length, 0)).toBeLessThan(50);
  });
});

describe('holding', () => {
  test('a whole record waits for the next one or for a pause, and late lines inherit from it', () => {
    const { scanner, write, rows } = startScanning();
    write('ERROR:shop.db:failed\n');
    expect(rows()).toEqual([]);
    for (const late of ['badly\n', TRACEBACK, '  File "a.py", line 1, in f\n']) {
      scanner.flush();
      write(late);
    }
    scanner.end();
    const inherited = { level: 'ERROR', logger: 'shop.db' };
    expect(rows()).toMatchObject([
      { flags: HAS_LEVEL, record: { message: 'failed' } },
      { flags: HAS_LEVEL | CONTINUES, counted: 40, record: { ...inherited, line: 2, message: 'badly' } },
      { record: { ...inherited, message: '', exception: TRACEBACK.trim() } },
      { record: { ...inherited, exception: '  File "a.py", line 1, in f' } },
    ]);
  });

  function pastFirstLines() {
    const { write, rows } = startScanning({ wholeRecords: false });
    write('INFO:app:early\n'.repeat(200));
    return { write, rows: () => rows().slice(200) };
  }

  test("a source's first lines wait until there are enough to study, or it is idle", () => {
    const { scanner, write, rows } = startScanning({ wholeRecords: false });
    write('INFO:app:one\n');
    expect(rows()).toHaveLength(0);
    scanner.flush();
    expect(rows()).toHaveLength(1);
  });

  test('when ends do not matter, only a traceback below a quiet record waits', () => {
    const { write, rows } = pastFirstLines();
    const sent = () => rows().map(({ counted, raw }) => `${counted} ${raw}`);
    write('INFO:app:one\nmore\nINFO:app:unfini');
    expect(sent()).toEqual(['20 INFO:app:one\nmore\n']);
    write(`shed\n${TRACEBACK}`);
    expect(sent().slice(1)).toEqual(['20 INFO:app:unfinished\n']);
    write('  File "a.py", line 1, in <module>\n');
    expect(sent().slice(2)).toEqual([`40 ${TRACEBACK}  File "a.py", line 1, in <module>\n`]);
  });

  test('a caught traceback does not hold up the prints below it for long', () => {
    const { write, rows } = pastFirstLines();
    const text = `INFO:app:one\n${TRACEBACK}  File "a.py", line 1, in f\nKeyError: 1\n${'tick tock\n'.repeat(40)}`;
    write(text);
    expect(rows().map(({ raw }) => `${raw}`)).toEqual([text]);
  });

  test('a crash shows even if its first line went out during a pause', () => {
    const { scanner, write, rows } = startScanning();
    write(`INFO:app:one\n${TRACEBACK}`);
    scanner.flush();
    write('  File "a.py", line 1, in <module>\nKeyError: 1\n');
    scanner.end();
    expect(rows().at(-1)?.record).toMatchObject({ level: 'ERROR', message: 'KeyError: 1' });
  });

  test('a blank line after a pause goes with the next record', () => {
    const { scanner, write, rows } = startScanning();
    write('INFO:app:one\n');
    scanner.flush();
    write('\nINFO:app:two\n');
    scanner.end();
    expect(rows().map(({ record }) => [record.line, record.message])).toEqual([
      [1, 'one'],
      [3, 'two'],
    ]);
  });

  test('a prompt goes out unfinished, and its rest is flagged', () => {
    const { scanner, write, rows } = startScanning();
    write('Name? ');
    scanner.flush();
    expect(rows()).toEqual([]);
    scanner.flushUnfinishedLine();
    write('Ada\nnext\n');
    scanner.end();
    expect(rows().map(({ flags, record }) => [flags, record.line, record.message])).toEqual([
      [0, 1, 'Name? '],
      [CONTINUES | MID_LINE, 1, 'Ada'],
      [0, 2, 'next'],
    ]);
  });
});

test('each frame is one record at once, whatever lines it holds', () => {
  const { scanner, rows, batches } = startScanning();
  const frames = [
    'INFO:app:one\nERROR:app:two',
    'plain',
    '{\n"level": "warn"\n}',
    `${TRACEBACK}  File "a", line 1, in f\nKeyError`,
  ];
  scanner.writeFramed(frames.map((frame) => Buffer.from(frame)));
  expect(rows().map(({ record, counted }) => [record.line, counted, record.message])).toEqual([
    [1, 20, 'one\nERROR:app:two'],
    [2, 20, 'plain'],
    [3, 30, ''],
    [4, 40, 'KeyError'],
  ]);
  expect(batches.map(({ offset }) => offset)).toEqual([null]);
});

test('java.util.logging states the level on a second line', () => {
  const text = lines(
    'Mar 01, 2026 12:00:00 PM shop.App main',
    'SEVERE: failed',
    'Mar 01, 2026 12:00:01 PM shop.App main',
    'INFO: ok',
  );
  expect(scanAll(text, {}, [7]).rows).toMatchObject([
    { counted: 40, record: { levelno: 40, message: 'failed' } },
    { counted: 20, record: { line: 3, message: 'ok' } },
  ]);
});

test('records that arrive whole read as their JSON lines do', () => {
  const arriving = scanAll(
    lines(
      '2026-03-01 12:00:00,123 ERROR shop.db: failed',
      TRACEBACK,
      '{"msg":"é\\n\\ud800","level":"AUDIT","logger":"a::b","n":12345678901234567890,"o":{"p":[1.50]}}',
      'a print',
    ),
  ).rows.map(({ record }) => record);
  const { scanner, rows } = startScanning();
  scanner.writeRecords(arriving);
  const summary = (row) => [row.counted, row.loggerId, row.flags, row.record];
  const reread = scanAll(Buffer.concat(rows().map(({ raw }) => raw))).rows;
  expect(reread).toHaveLength(3);
  expect(rows().map(summary)).toEqual(reread.map(summary));
});
