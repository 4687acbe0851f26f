import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withJsonSpread } from '../../../src/viewer/panels/detail/embedded-json.ts';
import { line } from '../../store/feeding.ts';
import { KEYS, simulate } from '../simulate.ts';

const frame = (path: string, name: string) => `  File "${path}", line 1, in ${name}\n    ${name}_code()\n`;
const library = (name: string, count: number) => frame(`/v/site-packages/${name}/a.py`, name).repeat(count);

describe('a stack trace in the whole record', () => {
  const trace = `Traceback (most recent call last):\n${library('django', 2)}${library('asgiref', 1)}${frame('/srv/views.py', 'pay')}${library('stripe', 2)}KeyError: 7\n`;
  const open = (rows: number) => {
    const viewer = simulate(line('ERROR', 'shop', 'failed') + trace, { rows });
    viewer.press('\r');
    return viewer;
  };
  const traceOf = (viewer: ReturnType<typeof open>) => viewer.screen().split(' Raw\n')[0];

  test("folds library frames, and opens at the program's own", () => {
    expect(open(12).screen()).toMatch(
      /▸ 3 library frames: django, asgiref\n▌ +› File "\/srv\/views.py".*\n.*pay_code.*\n +▸ 2 library frames: stripe\n +KeyError/,
    );
  });

  test('Enter opens one fold, and z all of them', () => {
    const viewer = open(40);
    viewer.press('k\r');
    expect(traceOf(viewer)).toMatch(/asgiref_code[\s\S]*2 library frames/);
    viewer.press('z');
    expect(traceOf(viewer)).toMatch(/asgiref_code[\s\S]*stripe_code/);
    viewer.press('z');
    expect(traceOf(viewer)).not.toMatch(/asgiref_code|stripe_code/);
  });

  test('leaves a run open that has what the filter looks for', () => {
    const viewer = simulate(line('ERROR', 'shop', 'failed') + trace, { rows: 40, filters: { query: 'stripe_code' } });
    viewer.press('\r');
    expect(traceOf(viewer)).toMatch(/3 library frames[\s\S]*stripe_code/);
  });

  test('keeps the gutter of an exception group', () => {
    const group = `  + Exception Group Traceback (most recent call last):\n${trace.replace(/^.*\n/, '').replace(/^(?=.)/gm, '  | ')}`;
    const viewer = simulate(line('ERROR', 'shop', 'failed') + group, { rows: 40 });
    viewer.press('\r');
    expect(traceOf(viewer)).toContain('  |   ▸ 3 library frames');
  });

  test('Tab still starts at the first field', () => {
    const viewer = open(12);
    viewer.press('\t\tf');
    expect(viewer.state().filters.query).toBe('logger:shop');
  });
});

describe('JSON in a message', () => {
  test('is spread over lines, digit for digit', () => {
    const viewer = simulate(line('INFO', 'shop', 'got {"id":12345678901234567890,"a":[1.0,{}],"s":"}"} {"no" ok'), {
      rows: 30,
    });
    viewer.press('\r');
    expect(viewer.screen()).toContain(
      ['got {', '  "id": 12345678901234567890,', '  "a": [', '    1.0,', '    {}', '  ],', '  "s": "}"', '} {"no" ok']
        .map((row) => `   ${row}`)
        .join('\n'),
    );
  });

  test("is laid out as JavaScript's own would be", () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
        expect(withJsonSpread(`a ${JSON.stringify({ value })} b`)).toBe(`a ${JSON.stringify({ value }, null, 2)} b`);
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});

describe('a Python dict in a message', () => {
  test('is spread like JSON, and the objects in it stay whole', () => {
    const dict = `{'at': datetime.date(2026, 3, 1), "it's": [{1: None}, <Cart: a, b>], 'tags': {'}', 'b'}, 'no': {}}`;
    expect(withJsonSpread(`got ${dict} {'no' ok`).split('\n')).toEqual([
      'got {',
      "  'at': datetime.date(2026, 3, 1),",
      `  "it's": [`,
      '    {',
      '      1: None',
      '    },',
      '    <Cart: a, b>',
      '  ],',
      "  'tags': {'}', 'b'},",
      "  'no': {}",
      "} {'no' ok",
    ]);
  });

  test('changes nothing but white space, whatever it holds', () => {
    const piece = fc.constantFrom(..."{}[](),' 1", "{'a': ", "'b': ", '[]', '"');
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
        const message = `{'k': [${pieces.join('')}]}`;
        expect(withJsonSpread(message).replace(/\s/g, '')).toBe(message.replace(/\s/g, ''));
      }),
      { seed: 3, numRuns: 3000 },
    );
  });
});

test('the whole record makes no field of half a bracket', () => {
  const viewer = simulate(line('INFO', 'shop', 'sent body={"v": NaN, "b": 2} args=(); n=3'), { rows: 24 });
  viewer.press('\r');
  expect(viewer.screen()).toMatch(/"v": NaN,\n[\s\S]*Fields\n +args +\(\)\n +n +3\n/);
});

test('a time range is shown with its year, and is not blamed for a text that nothing has', () => {
  const filters = { since: Date.UTC(1999, 7, 8, 11, 13) * 1000, until: Date.UTC(2100, 0, 1) * 1000, query: 'nowhere' };
  const viewer = simulate(line('INFO', 'shop', 'x'), { filters, columns: 120 });
  expect(viewer.status()).toContain('since 1999-08-08 11:13  until 2100-01-01  ');
  expect(viewer.screen()).toContain('Only the time range is searched.');
});

test("the whole record lists the program's fields before Python's own", () => {
  const fields = { pathname: 'a.py', lineno: 1, threadName: 'main', processName: 'main', user: 7 };
  const viewer = simulate(`${JSON.stringify({ level: 'info', msg: 'x', ...fields })}\n`, { rows: 24 });
  viewer.press('\r');
  expect(viewer.screen()).toMatch(/Fields\n +user +7\n +pathname/);
});

describe('a row', () => {
  const log = '{"level":"info","msg":"GET /Pay done","method":"GET","user":7,"cart":null}\n';

  test('shows a field that it would leave out while the filter names it', () => {
    const viewer = simulate(log);
    expect(viewer.lines()[0]).toMatch(/done user=7$/);
    viewer.press('/method=GET\r');
    expect(viewer.lines()[0]).toMatch(/done method=GET user=7$/);
  });

  test('shows a field that it would leave out when only that field has the text of the filter', () => {
    const viewer = simulate('{"level":"info","msg":"closed","peer":"<socket.socket fd=4>"}\n');
    viewer.press('/socket\r');
    expect(viewer.lines()[0]).toMatch(/closed peer="<socket.socket fd=4>"$/);
    viewer.press('/s\r');
    expect(viewer.lines()[0]).toMatch(/closed$/);
  });

  test('has the fields that Space and o choose in the fields panel', () => {
    const viewer = simulate(log, { rows: 24 });
    const after = (name: string, key: string) => {
      viewer.press('F');
      for (let tries = 0; tries < 5 && !viewer.screen().includes(`▌${name} `); tries++) viewer.press('\t');
      viewer.press(key);
      const hidden = [...viewer.screen().matchAll(/(\w+) {2}hidden/g)].map(([, field]) => field).sort();
      viewer.press(KEYS.escape);
      return [viewer.lines()[0].replace(/.*done ?/, ''), hidden.join()];
    };
    expect(after('method', ' ')).toEqual(['method=GET user=7', 'cart']);
    expect(after('user', ' ')).toEqual(['method=GET', 'cart,user']);
    expect(after('cart', 'o')).toEqual(['cart=null', 'method,user']);
    expect(after('cart', 'o')).toEqual(['method=GET', 'cart,user']);
  });

  test('H marks each text in a colour of its own, until it is entered again', () => {
    const viewer = simulate(log);
    const marks = () => [...viewer.frame()[0][0].text.matchAll(/48;5;(\d+)m\x1b\[38;5;16m([^\x1b]*)/g)];
    viewer.press('Hpay\rHuser=7\rHDONE\r');
    expect(marks().map(([, , text]) => text)).toEqual(['Pay', 'user=7']);
    expect(marks()[0][1]).not.toBe(marks()[1][1]);
    viewer.press('H', KEYS.up, KEYS.up, '\r');
    expect(marks().map(([, , text]) => text)).toEqual(['Pay']);
    viewer.press('H-\r');
    expect(marks()).toEqual([]);
  });
});
