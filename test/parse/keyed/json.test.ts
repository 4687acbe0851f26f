import { describe, expect, test } from 'vitest';
import { LevelNames } from '../../../src/record/levels.ts';
import { recordToJson } from '../../../src/record/record-json.ts';
import { lines, recordsOf, type ScanOptions, scanAll } from '../scanning.ts';

const recordOf = (line: string, options?: ScanOptions) => {
  const records = recordsOf(lines(line), options);
  expect(records).toHaveLength(1);
  return records[0];
};
const TIME = '2026-03-01T12:00:00.123Z';

describe('usual keys', () => {
  test.each([
    ['ECS, nested', `{"@timestamp":"${TIME}","log":{"level":"warn","logger":"shop.db"},"message":"slow"}`, {}],
    [
      'OpenTelemetry',
      '{"timeUnixNano":"1772366400123000000","severityNumber":13,"scope":{"name":"shop.db"},"body":{"stringValue":"slow"}}',
      {},
    ],
    [
      'Google Cloud',
      '{"timestamp":{"seconds":1772366400,"nanos":123000000},"severity":"WARNING","logger":"shop.db","message":"slow"}',
      {},
    ],
    [
      'Serilog',
      `{"Timestamp":"${TIME}","Level":"Warning","MessageTemplate":"{How}","Properties":{"How":"slow","SourceContext":"shop.db"}}`,
      { MessageTemplate: '{How}', Properties: { How: 'slow' } },
    ],
    ['Serilog, compact', `{"@t":"${TIME}","@l":"Warning","@m":"slow","SourceContext":"shop.db"}`, {}],
    [
      'journalctl',
      '{"__REALTIME_TIMESTAMP":"1772366400123000","PRIORITY":"4","SYSLOG_IDENTIFIER":"shop.db","MESSAGE":"slow","_PID":"7"}',
      { _PID: '7' },
    ],
    [
      'tracing',
      `{"timestamp":"${TIME}","level":"WARN","fields":{"message":"slow","ms":9},"target":"shop.db"}`,
      { fields: { ms: 9 } },
    ],
    [
      'logstash',
      `{"@timestamp":"${TIME}","message":"slow","logger_name":"shop.db","level":"WARN","level_value":30000}`,
      { level_value: 30000 },
    ],
    [
      'a dump of a LogRecord',
      '{"name":"shop.db","msg":"%s","args":["slow"],"levelname":"WARNING","levelno":30,"created":1772366400.123,"message":"slow"}',
      { msg: '%s', args: ['slow'] },
    ],
  ])('%s', (_, line, fields) => {
    const { source, line: number, ...record } = recordOf(line);
    const expected = { time: TIME, level: 'WARNING', levelno: 30, logger: 'shop.db', message: 'slow', exception: null };
    expect(record).toEqual({ ...expected, fields });
  });

  test.each([
    ['1772366400', '2026-03-01T12:00:00.000Z'],
    ['1772366400.123456', '2026-03-01T12:00:00.123456Z'],
    ['1772366400123', TIME],
    ['1772366400123456', '2026-03-01T12:00:00.123456Z'],
    ['1772366400123456999', '2026-03-01T12:00:00.123456Z'],
    ['1.772366400123e9', TIME],
    ['0.25', null],
    ['1e400', null],
  ])('the epoch time %s', (number, time) => {
    expect(recordOf(`{"ts":${number},"msg":"x"}`).time).toBe(time);
  });

  test('--key names other places, and the usual keys stay fields', () => {
    const keys = { level: 'meta.уровень', logger: 'svc', message: 'what', time: 'at' };
    const line = `{"meta":{"уровень":"error"},"svc":"db","what":"down","at":"${TIME}","levelno":10,"msg":"no"}`;
    expect(recordOf(line, { keys })).toMatchObject({ levelno: 40, logger: 'db', message: 'down', time: TIME });
    expect(recordOf(line, { keys }).fields).toEqual({ levelno: 10, msg: 'no' });
  });
});

describe('levels', () => {
  test.each([
    ['"level":30', 'INFO', 20],
    ['"level":"50"', 'ERROR', 40],
    ['"level":10', 'TRACE', 5],
    ['"level":30,"levelname":"WARNING"', 'WARNING', 30],
    ['"level":30,"levelno":30', 'WARNING', 30],
    ['"level":35,"levelname":"AUDIT"', 'AUDIT', 35],
    ['"level":50,"severity":"high"', 'ERROR', 40],
    ['"level":50,"level":"high"', 'ERROR', 40],
    ['"levelname":"VERBOSE","levelno":15', 'VERBOSE', 15],
    ['"level":"Level 35"', 'Level 35', 35],
    ['"level":"http"', 'http', null],
    ['"level":"INFO+2"', 'INFO+2', 22],
    ['"level":"\\u001b[31merror\\u001b[39m"', 'ERROR', 40],
    ['"\\u006cevel":"error"', 'ERROR', 40],
    [`"@t":"${TIME}"`, 'INFO', 20],
  ])('%s', (members, level, levelno) => {
    const [row] = scanAll(lines(`{${members},"msg":"x"}`)).rows;
    expect([row.record.level, row.record.levelno, row.counted]).toEqual([level, levelno, levelno ?? 20]);
  });

  test('--level-scale and --define-level', () => {
    expect(recordOf('{"level":30}', { levelScale: 'python' }).level).toBe('WARNING');
    expect(recordOf('{"level":3}', { levelScale: 'syslog' }).level).toBe('ERROR');
    const levelNames = new LevelNames([['AUDIT', 45]]);
    expect(recordOf('{"level":"audit"}', { levelNames })).toMatchObject({ level: 'AUDIT', levelno: 45 });
  });
});

describe('nothing is dropped', () => {
  test('numbers keep their digits, and keys their order', () => {
    const fields = '{"b":12345678901234567890,"2":1.0,"1":1e3,"z":-0,"__proto__":{"x":[0.10]}}';
    expect(recordToJson(scanAll(fields).rows[0].record)).toContain(`"fields":${fields}`);
  });

  test('values of the wrong type stay fields', () => {
    const fields = { level: [1], time: {}, name: 7, msg: { a: 1 }, exception: false };
    expect(recordOf(JSON.stringify(fields))).toMatchObject({
      level: null,
      time: null,
      logger: null,
      message: '',
      fields,
    });
  });

  test("Python's NaN does not spoil a record", () => {
    expect(recordOf('{"level": "error", "ratio": NaN}')).toMatchObject({ levelno: 40, fields: { ratio: 'NaN' } });
  });

  test.each(['42', 'null', '"error"', '[1,2]', '{"level":"error","msg":"cu', '{"a":1}}', '{'])(
    '%s is a plain line between records',
    (line) => {
      const records = recordsOf(lines('{"msg":"a"}', line, '{"msg":"b"}'));
      expect(records.map(({ message, level }) => [message, level])).toEqual(
        ['a', line, 'b'].map((text) => [text, null]),
      );
    },
  );

  test('nesting is read to 200 levels, and is plain text past that', () => {
    const nested = (depth: number) => `{"msg":"deep","x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
    expect(recordOf(nested(200)).message).toBe('deep');
    expect(recordOf(nested(201)).message).toBe(nested(201));
    expect(recordOf(nested(100_000)).message).toHaveLength(nested(100_000).length);
  });
});

test.each([
  '{"level": "ERROR", "message": "it\'s "late", {"a": 1}", "name": "shop"}',
  String.raw`{'level': 'error', 'name': 'shop', 'message': 'it\'s "late", {"a": 1}'}`,
])('the imitation %s is read as JSON', (line) => {
  expect(recordOf(line)).toMatchObject({ levelno: 40, logger: 'shop', message: 'it\'s "late", {"a": 1}' });
});

describe('several lines', () => {
  const objects = [
    { level: 'info', msg: 'a }', cart: { items: [{ n: 1 }] } },
    { level: 'error', msg: 'b' },
  ];

  test.each([
    ['objects', objects.map((object) => JSON.stringify(object, null, 2)).join('\n')],
    ['an array', JSON.stringify(objects, null, 4)],
    ['an array with one object a line', `[\n${objects.map((object) => `  ${JSON.stringify(object)}`).join(',\n')}\n]`],
    ['the same, with brackets on those lines', `[${objects.map((object) => JSON.stringify(object)).join(',\n')}]`],
  ])('%s', (_, text) => {
    expect(recordsOf(text)).toMatchObject([
      { levelno: 20, message: 'a }', fields: { cart: objects[0].cart } },
      { levelno: 40, message: 'b' },
    ]);
  });

  test('an object that was cut short does not swallow the next', () => {
    const records = recordsOf(lines('{', '  "level": "info",', JSON.stringify(objects[1], null, 2)));
    expect(records.map((record) => record.message)).toEqual(['{', '  "level": "info",', 'b']);
  });

  test('data printed below a text record is part of its message', () => {
    const data = { status: 'ok', message: 'hello' };
    const text = lines('INFO:shop:got', JSON.stringify(data, null, 2), '{"id":1}', '{"level":"warn","msg":"own"}');
    expect(recordsOf(text).map((record) => record.message)).toEqual([
      `got\n${JSON.stringify(data, null, 2)}\n{"id":1}`,
      'own',
    ]);
  });
});

test("logview's own record keeps all but its source and line", () => {
  const own = { time: TIME, level: 'AUDIT', levelno: 35, logger: null, message: '', exception: 'x' };
  const fields = { message: 'inner', name: 'not a logger', level: 1 };
  const record = recordOf(JSON.stringify({ ...own, fields, source: 'old.log', line: 9 }));
  expect(record).toEqual({ ...own, fields, source: 'app.log', line: 1 });
});
