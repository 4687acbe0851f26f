import { describe, expect, test } from 'vitest';
import { lines, recordsOf, type ScanOptions } from '../scanning.ts';

const traceback = (firstFrame: string) => [
  'Traceback (most recent call last):',
  `  File "app.py", line 3, in ${firstFrame}`,
  '    run()',
  'RuntimeError: ERROR: deadlock',
];
const CAUGHT = traceback('query');
const CRASH = traceback('<module>');
const NODE_ERROR = ['Error: no route', '    at send (/srv/app.js:3:9)'];
const INFO = 'INFO:shop:working';

/** Each record as `line level`, with `+` if it has an exception. */
const outline = (texts: string[], options?: ScanOptions) =>
  recordsOf(lines(...texts), options).map(({ line, level, exception }) => `${line} ${level}${exception ? '+' : ''}`);

describe('a stack trace', () => {
  test.each([
    ['caught, below a quiet record', [INFO, ...CAUGHT, INFO], ['1 INFO+', '6 INFO']],
    ['from the top level, below a quiet record', [INFO, ...CRASH, INFO], ['1 INFO', '2 ERROR+', '6 INFO']],
    ['from the top level, below a warning', ['WARNING:shop:odd', ...CRASH], ['1 WARNING', '2 ERROR+']],
    ['after an unfinished line', [INFO, ` 40%|####  |${CRASH[0]}`, ...CRASH.slice(1)], ['1 INFO', '2 ERROR+']],
    ['first in the input', CAUGHT, ['1 ERROR+']],
    ['cut off at the top', CAUGHT.slice(1), ['1 ERROR+']],
    ['below JSON', ['{"level":"error"}', ...CAUGHT], ['1 ERROR', '2 ERROR+']],
    ['below a plain line', ['starting', ...CAUGHT], ['1 null', '2 ERROR+']],
    ['below another crash', [...CRASH, ...CRASH], ['1 ERROR+', '5 ERROR+']],
    ['a caught one, then a crash', [INFO, ...CAUGHT, ...CRASH], ['1 INFO+', '6 ERROR+']],
    ["Node's, below a text record", [INFO, ...NODE_ERROR], ['1 INFO+']],
    ["Node's, below JSON", ['{"level":30}', ...NODE_ERROR, '{"level":30}'], ['1 INFO', '2 ERROR+', '4 INFO']],
    ["Go's, below an error", ['ERROR:shop:bad', 'panic: boom', '', 'goroutine 1 [running]:'], ['1 ERROR+']],
    [
      'of stack_info, above a right-aligned level',
      ['    INFO shop: here', 'Stack (most recent call last):', ...CRASH.slice(1, 3), '    INFO shop: next'],
      ['1 INFO+', '5 INFO'],
    ],
  ])('%s', (_, texts, expected) => {
    expect(outline(texts)).toEqual(expected);
  });

  test('is parted from a message of several lines', () => {
    expect(recordsOf(lines('ERROR:shop:failed', 'badly', ...CAUGHT, ''))).toMatchObject([
      { message: 'failed\nbadly', exception: CAUGHT.join('\n') },
    ]);
  });

  test('may start on the first line of its record', () => {
    expect(recordsOf(lines(`ERROR:shop:failed ${NODE_ERROR.join('\n')}`))).toMatchObject([
      { message: 'failed Error: no route', exception: NODE_ERROR.join('\n') },
    ]);
    expect(recordsOf(lines(`ERROR:shop:${CAUGHT.join('\n')}`))).toMatchObject([{ exception: CAUGHT.join('\n') }]);
  });

  test('is not seen in ordinary words', () => {
    expect(outline([INFO, '  at 12:30', '  at home (kitchen)', '/srv/app.js:3', INFO])).toEqual(['1 INFO', '5 INFO']);
  });
});

test.each([
  [
    'FATAL ERROR: Reached heap limit',
    '<--- Last few GCs --->\n\n[7:0x4] 70 ms: Mark-Compact\n\n<--- JS stacktrace --->\n\n$\n 1: 0xb78db3 node::Abort() [node]',
  ],
  ['Error: Os { code: 2, kind: NotFound, message: "No such file or directory" }', '$'],
  ['Error: could not open', '$\n\nCaused by:\n    No such file'],
  ['db down at -e line 1.', '$\n\tmain::f() called at -e line 1'],
  ['Segmentation fault (core dumped)', '$'],
  ["a: a.c:3: main: Assertion `0' failed.", '$'],
  ['run.sh: line 3:    12 Killed                  python a.py', '$'],
  ["terminate called after throwing an instance of 'std::runtime_error'", '$\n  what():  boom'],
  [
    CRASH[3],
    [
      'concurrent.futures.process._RemoteTraceback: ',
      '"""',
      ...CAUGHT,
      '"""',
      '',
      'The above exception was the direct cause of the following exception:',
      '',
      ...CRASH,
    ].join('\n'),
  ],
])('a program dies with %s', (message, template) => {
  const exception = template.replace('$', message);
  expect(recordsOf(lines(INFO, exception, INFO))).toMatchObject([
    { message: 'working', exception: null },
    { levelno: 40, message, exception },
    { levelno: 20 },
  ]);
});

test.each(['CommandError: no such app', 'npm error Missing script: "build"'])('%s is an error', (message) => {
  expect(recordsOf(lines(INFO, message))).toMatchObject([{ levelno: 20 }, { levelno: 40, message }]);
});

test("Django's bare lines and Python's warnings start records", () => {
  const warning = ['/srv/app.py:3: DeprecationWarning: old', '  run()'];
  const texts = [INFO, 'Not Found: /x', 'Forbidden (CSRF cookie not set.): /y', 'Internal Server Error: /z', ...CAUGHT];
  expect(outline([...texts, ...warning])).toEqual(['1 INFO', '2 WARNING', '3 WARNING', '4 ERROR+', '9 WARNING']);
  expect(recordsOf(lines(...warning))).toMatchObject([{ logger: 'py.warnings', message: warning.join('\n') }]);
});

test('with --multiline indented, a print stands alone and traces stay whole', () => {
  const chain = [...CAUGHT, '', 'During handling of the above exception, another exception occurred:', '', ...CAUGHT];
  const texts = [INFO, '  detail', 'printed', 'ERROR:shop:failed', ...chain, 'printed', INFO, ...NODE_ERROR];
  expect(outline(texts, { multiline: 'indented' })).toEqual(['1 INFO', '3 null', '4 ERROR+', '16 null', '17 INFO+']);
});
