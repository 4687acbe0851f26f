import { describe, expect, test } from 'vitest';
import { readFormRecord } from '../../../src/parse/wire/form-record.ts';
import { readPickledRecord } from '../../../src/parse/wire/python-record.ts';
import { percentFormat } from '../../../src/python/percent-format.ts';
import { recordToJson } from '../../../src/record/record-json.ts';
import { bytes, pickleOf } from '../../support/pickles.ts';
import { jsonLines, runPython } from '../../support/run.ts';

const form = (attributes: Record<string, string>) =>
  JSON.parse(recordToJson(readFormRecord(bytes(String(new URLSearchParams(attributes))), 'client', 1)));
const pickled = async (dict: string) =>
  JSON.parse(recordToJson(readPickledRecord(await pickleOf(`value = ${dict}`), 'client', 1)));

describe('msg % args', () => {
  test('agrees with Python on seeded formats', async () => {
    const { stdout, stderr } = await runPython(String.raw`
import json, random
rng = random.Random(1)
text = lambda: ''.join(rng.choices('ab,:()<>[]\'"\\%\n\0\xe9\xa0\u65e5\U0001f600', k=rng.randrange(6)))
whole = lambda: rng.choice([0, -7, 255, True, 2 ** 70])
real = lambda: rng.choice([0.125, 2.5, -1e-7, 1e22, rng.random() * 1000, 3])
anything = lambda: rng.choice([text(), whole(), real(), None, [text(), (real(),)], {text(): text()}, text().encode()])
for _ in range(1500):
    pieces = []
    for name in 'abc'[:rng.randint(1, 3)]:
        kinds, make = rng.choice([('sra', anything), ('dxXo', whole), ('dfeEgG', real)])
        spec = rng.choice(['', '', '-', '0', '+', '#']) + rng.choice(['', '9']) + rng.choice(['', '.0', '.2'])
        pieces.append((name, spec + rng.choice(kinds), make()))
    named = rng.random() < 0.3
    msg = ' 5%% '.join('%' + (f'({name})' if named else '') + spec for name, spec, _ in pieces)
    args = {name: value for name, _, value in pieces} if named else tuple(value for *_, value in pieces)
    print(json.dumps([msg, str(args), msg % args]))`);
    expect(stderr).toBe('');
    for (const [msg, args, expected] of jsonLines(stdout)) {
      expect(percentFormat(msg, args)?.text, `${msg} % ${args}`).toBe(expected);
    }
  });

  test.each([
    ['%s and %d', "(<User: O'Brien, Pat>, 3)", "<User: O'Brien, Pat> and 3"],
    ['%s %.1f %s', "(Decimal('1.10'), Decimal('2.26'), PosixPath('/a'))", '1.10 2.3 /a'],
    ['failed: %s', "(ValueError('no, really'),)", 'failed: no, really'],
    ['%s', "{'a': 1}", "{'a': 1}"],
    ['%*d|%.*f', '(4, 7, 1, 0.25)', '   7|0.2'],
    ['%s %s %d', "(u'\\xe9', '\\xc3\\xa9', 5L)", 'é é 5'],
    ['%s', "(__import__('os').getcwd(),)", "__import__('os').getcwd()"],
    ['100%', '()', '100%'],
  ])('%s with %s', (msg, args, message) => {
    expect(form({ msg, args })).toMatchObject({ message, fields: {} });
  });

  test.each([
    ['%s %s', '(1,)'],
    ['%s', '(1, 2)'],
    ['%(a)s', "{'b': 1}"],
    ['%s', '((1,)'],
    ['%999999999d', '(1,)'],
    ['%*d', '(999999999, 1)'],
    ['%(a)s'.repeat(5000), `{'a': '${'x'.repeat(100_000)}'}`],
  ])('keeps both when they do not fit (%#)', (msg, args) => {
    expect(form({ msg, args })).toMatchObject({ message: msg, fields: { args } });
  });

  test("prefers another formatter's message where an object's str() is unknown", () => {
    expect(form({ msg: 'hi %s', args: '(<User 7>,)', message: 'hi Pat' }).message).toBe('hi Pat');
  });
});

test.each([
  ["(<class 'shop.Late'>, Late('by 3 s'), <traceback object at 0x1>)", 'shop.Late: by 3 s'],
  ["(<class 'KeyError'>, KeyError('id'), <traceback object at 0x1>)", "KeyError: 'id'"],
  ["(<class 'TimeoutError'>, TimeoutError(), <traceback object at 0x1>)", 'TimeoutError'],
  ['(None, None, None)', null],
])("a form's exc_info %s", (info, exception) => {
  const record = form({ msg: 'x', exc_info: info, exc_text: 'None' });
  expect([record.exception, record.fields]).toEqual([exception, {}]);
});

test("a form's known attributes get their types back, and extras stay text", () => {
  const { fields } = form({ msg: 'None', lineno: '7', taskName: 'None', zip: '01234', user: 'None' });
  expect(fields).toEqual({ lineno: 7, taskName: null, zip: '01234', user: 'None' });
});

test.each([
  ['1772366400.123456', '123.0', '12:00:00.123456Z'],
  ['1772366400.1239998', '123.0', '12:00:00.123999Z'],
  ['1772366400.123', '122.0', '12:00:00.122999Z'],
  ['1772366400.9999998', '999.0', '12:00:00.999999Z'],
  ['1772366400.123', '800.0', '12:00:00.123Z'],
  ['1772366400', 'None', '12:00:00.000Z'],
])("the time %s agrees with Python's msecs of %s", (created, msecs, time) => {
  expect(form({ created, msecs }).time).toBe(`2026-03-01T${time}`);
});

test('attributes of the wrong type stay among the fields', async () => {
  expect(await pickled("{'name': 5, 'levelno': 'x', 'created': 1e300, 'msg': ['a'], 'exc_text': 1}")).toMatchObject({
    time: null,
    levelno: null,
    logger: null,
    message: '["a"]',
    fields: { name: 5, levelno: 'x', created: 1e300, exc_text: 1 },
  });
});

test('a pickle that still has its arguments is formatted', async () => {
  expect((await pickled("{'msg': '%s of %d', 'args': ('one', 2)}")).message).toBe('one of 2');
});
