import { describe, expect, test } from 'vitest';
import { lines, recordsOf, scanAll } from '../scanning.ts';

process.env.TZ = 'UTC';

const T = '2026-03-01 12:00:00,123';
const TRACEBACK = ['Traceback (most recent call last):', '  File "a.py", line 1, in f', 'KeyError: 1'];
const FAILURE = { levelno: 40, logger: 'shop', message: 'failed', exception: TRACEBACK.join('\n') };
const json = (...objects: object[]) => lines(...objects.map((object) => JSON.stringify(object)));

describe('one failure, however its lines were carried', () => {
  const header = `${T} ERROR shop: `;
  test.each([
    ['a header on every line', lines(...['failed', ...TRACEBACK].map((text) => header + text))],
    ['newlines in octal', lines(`Mar  1 12:00:00 host app[1]: ${header}failed#012${TRACEBACK.join('#012')}`)],
    ['carriage returns', lines(`${header}failed\r${TRACEBACK.join('\r')}`)],
    [
      "the journal's list of bytes",
      json({
        __REALTIME_TIMESTAMP: '1772366400000000',
        MESSAGE: [...Buffer.from(`\x1b[31m${header}failed\n${TRACEBACK.join('\n')}`)],
      }),
    ],
    ['an exception and no level', json({ logger: 'shop', msg: 'failed', exception: TRACEBACK.join('\n') })],
  ])('%s', (_, input) => {
    expect(recordsOf(input)).toMatchObject([FAILURE]);
  });
});

describe('a log under the message key of a shipper', () => {
  const texts = ['starting', 'INFO:shop:up', 'ERROR:shop:failed', ...TRACEBACK];
  const timestamp = '2026-03-01T12:00:00Z';
  test.each([
    ['Filebeat', (message) => ({ '@timestamp': timestamp, message, log: { offset: 1 } })],
    ['pm2', (text) => ({ message: `${text}\n`, timestamp, type: 'err', process_id: 0, app_name: 'api' })],
    ['Google Cloud', (textPayload) => ({ textPayload, timestamp, severity: 'WARNING' })],
  ])('%s', (_, wrap) => {
    expect(recordsOf(json(...texts.map(wrap)))).toMatchObject([
      { message: 'starting' },
      { levelno: 20, message: 'up', time: '2026-03-01T12:00:00.000Z' },
      FAILURE,
    ]);
  });

  test.each([{ level: 'warning' }, { name: 'runner' }, { sev: 'WARNING' }])("is a program's own beside %o", (own) => {
    const records = recordsOf(json(...texts.slice(0, 3).map((message) => ({ timestamp, message, ...own }))));
    expect(records.map(({ message }) => message)).toEqual(texts.slice(0, 3));
  });
});

test("OTLP's severity may be written by its name", () => {
  const logRecords = ['ERROR', 'INFO2'].map((name) => ({ severityNumber: `SEVERITY_NUMBER_${name}` }));
  const records = recordsOf(json({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] }));
  expect(records.map(({ levelno }) => levelno)).toEqual([40, 20]);
});

test('a traceback logged write by write keeps its last line and its time', () => {
  const [first, frame, last] = TRACEBACK.map((text) => `[${T}: WARNING/ForkPoolWorker-1] ${text}`);
  expect(recordsOf(lines(first, frame, '    f()', last))).toMatchObject([
    { levelno: 40, message: 'KeyError: 1', time: '2026-03-01T12:00:00.123Z' },
  ]);
});

test('a header on every line may have a message before the traceback', () => {
  const texts = ['up', `failed: ${TRACEBACK[0]}`, ...TRACEBACK.slice(1)].map((text) => `${T} ERROR shop: ${text}`);
  expect(recordsOf(lines(...texts))).toMatchObject([{ exception: null }, { line: 2, exception: FAILURE.exception }]);
});

test('a clock in an unknown prefix names no writer', () => {
  const texts = [`${T} ERROR shop: failed`, ...TRACEBACK].map((text, at) => `<job7 0.61${at}> ${text}`);
  expect(recordsOf(lines(...texts))).toMatchObject([{ ...FAILURE, fields: { writer: 'job7', elapsed: '0.610' } }]);
});

test('writers that interleave keep their tracebacks, and their names are fields', () => {
  const web = [`${T} ERROR shop: failed`, ...TRACEBACK].map((text) => `12:00:00 web.1    | ${text}`);
  const worker = `12:00:00 worker.1 | ${T} INFO jobs: idle`;
  expect(recordsOf(lines(...web.flatMap((text) => [text, worker]))).slice(0, 2)).toMatchObject([
    { ...FAILURE, fields: { service: 'web.1' } },
    { levelno: 20, logger: 'jobs', message: 'idle', fields: { service: 'worker.1' } },
  ]);
});

test.each([
  ['a text record', `[${T}] INFO runner: ${T} ERROR shop: failed`],
  ['JSON', `[${T}: WARNING/MainProcess] {"level":"error","logger":"shop","msg":"failed"}`],
])('inside a record, %s has the last word', (_, line) => {
  expect(recordsOf(lines(line))).toMatchObject([{ levelno: 40, logger: 'shop', message: 'failed' }]);
});

test("PostgreSQL's further parts go with their error", () => {
  const parts = [
    'ERROR:  duplicate key',
    'DETAIL:  Key (id)=(1) exists.',
    'STATEMENT:  INSERT INTO a',
    'LOG:  checkpoint',
  ];
  const records = recordsOf(lines(...parts.map((part) => `2026-03-01 12:00:00.123 UTC [12] ${part}`)));
  expect(records.map(({ line, levelno }) => [line, levelno])).toEqual([
    [1, 40],
    [4, 20],
  ]);
});

describe('two records', () => {
  const record = (severityText: string, text: string) => ({ severityText, body: { stringValue: text } });
  const logRecords = [record('INFO', 'is ready'), record('ERROR', 'failed, badly')];
  const objects = [
    { level: 'info', logger: 'shop.db', msg: 'is ready' },
    { level: 'error', logger: 'shop.db', msg: 'failed, badly' },
  ];
  const when = '2026-03-01T12:00:00Z';
  test.each([
    [
      'in one OTLP export',
      json({ resourceLogs: [{ resource: {}, scopeLogs: [{ scope: { name: 'shop.db' }, logRecords }] }] }),
    ],
    ['in an array on one line', json(objects)],
    ['in a pretty-printed array', lines(JSON.stringify(objects, null, 2))],
    [
      'under unknown keys',
      json(
        { w: when, k: 'INFO', who: 'shop.db', says: 'is ready' },
        { w: when, k: 'ERROR', who: 'shop.db', says: 'failed, badly' },
      ),
    ],
    ['in CSV', lines('Message,Level,Logger', 'is ready,INFO,shop.db', '"failed, badly",ERROR,shop.db')],
    [
      'in CSV with semicolons',
      lines('Source;Severity;Message', 'shop.db;INFO;is ready', 'shop.db;ERROR;failed, badly'),
    ],
  ])('%s', (_, input) => {
    expect(recordsOf(input).filter(({ levelno }) => levelno !== null)).toMatchObject([
      { levelno: 20, logger: 'shop.db', message: 'is ready' },
      { levelno: 40, logger: 'shop.db', message: 'failed, badly' },
    ]);
    expect(Buffer.concat(scanAll(input).rows.map(({ raw }) => raw)).toString()).toBe(input);
  });
});

test.each([
  ['by its name', lines('Date,Status,Content', `"${T}",info,started`, `"${T}",error,down`)],
  ['by one value of two words', lines('Zeit;Stufe;Meldung', `${T};INFO;is up`, `${T};ERROR;down`)],
  ['inside an object', json({ _source: { '@timestamp': T, level: 'error', message: 'down' } })],
  ["beside Monolog's number", json({ message: 'down', level: 400 })],
])('a message of one word is found %s', (_, input) => {
  expect(recordsOf(input).at(-1)).toMatchObject({ levelno: 40, message: 'down' });
});

test('"type": "log" is no level', () => {
  expect(recordsOf(json({ type: 'log', '@timestamp': T, message: 'up' }))).toMatchObject([
    { level: null, fields: { type: 'log' } },
  ]);
});

describe('dates', () => {
  test.each(['01-Mär-2026', '01 mars 2026', '01-mrt-2026', '1 marzo 2026'])('%s', (date) => {
    expect(recordsOf(lines(`${date} 12:00:00 INFO ready`))[0].time).toBe('2026-03-01T12:00:00.000Z');
  });

  const FORMATS = [{ formats: [] }, { formats: ['%(asctime)s %(levelname)s %(message)s'] }];
  test.each(FORMATS)('a later day settles the order for the lines above it, with %o', (options) => {
    const [first] = recordsOf(lines('03/04/2026 12:00:00 INFO one', '13/04/2026 12:00:00 INFO two'), options);
    expect(first.time).toBe('2026-04-03T12:00:00.000Z');
  });
});

test.each([
  `web-1  | ${T} INFO     [shop.db] views.py:88 ready`,
  `${T} - shop.db - INFO - ready (views.py:88)`,
  `[${T}] [    INFO] shop.db: ready`,
  `${T} [MainThread  ] [INFO ]  ready`,
  '2026-03-01 12:00:00.123 UTC [12] LOG:  ready',
])('the format that describes %s reads it again', (line) => {
  const { parser, batches } = scanAll(lines(line));
  const sentences = parser.describe(batches[0], 0);
  expect(sentences[0].includes('docker compose')).toBe(line.startsWith('web-1'));
  const [, format] = /^--format '(.*)'$/.exec(sentences.at(-1));
  const again = scanAll(lines(line), { formats: [format] });
  expect(again.parser.complaints()).toEqual([]);
  expect(recordsOf(lines(line), { formats: [format] })).toEqual(recordsOf(lines(line)));
});

test("the format that describes one of Ruby's lines reads those of other levels", () => {
  const [info, error] = ['I, [T #12]  INFO -- shop: up', 'E, [T #12] ERROR -- shop: down'].map((line) =>
    line.replace('T', T),
  );
  const { parser, batches } = scanAll(lines(info));
  const [, format] = /^--format '(.*)'$/.exec(parser.describe(batches[0], 0).at(-1));
  const again = scanAll(lines(error), { formats: [format] });
  expect(again.parser.complaints()).toEqual([]);
  expect(again.rows[0].record).toMatchObject({ levelno: 40, logger: 'shop', message: 'down' });
});
