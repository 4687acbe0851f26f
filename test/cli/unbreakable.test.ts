import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_LOGGERS, MAX_NESTING, MAX_RECORD_BYTES } from '../../src/record/limits.ts';
import { jsonLines, runLogview, scratch } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';

const env = { NODE_OPTIONS: '--max-old-space-size=400' };
const BEFORE = '2026-03-01 12:00:00,000 - app.first - WARNING - good before\n';
const AFTER = '2026-03-01 12:00:01,000 - app.last - ERROR - good after\n';
const HEAD = '2026-03-01 12:00:00,500 - app.bad - INFO - ';
const CONTROLS = '\x1b]0;title\x07\x1b]52;c;aGk=\x07\x1b[2J\x1b[?1049l\x1bc\x9b2J\x08\x0e\x1bP+q\x1b\\';

const nested = (depth: number) => `{"level":"error","msg":"deep","a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
const manyLoggers = (count: number) => Array.from({ length: count }, (_, number) => `INFO:app.n${number}:x`).join('\n');
const randomBytes = () => Buffer.from(fc.sample(fc.nat(255), { seed: 1, numRuns: 100_000, unbiased: true }));

const BAD_INPUTS: Record<string, () => string | Buffer> = {
  'bare JSON scalars': () => 'null\n42\n"text"\ntrue\n[]\n{}\n[1,2]',
  'cut JSON': () => '{"level":"info","msg":"cu\n{"a":\n{',
  'wrong types under known keys': () =>
    '{"level":{"a":[]},"msg":[1],"time":true,"name":7,"err":3}\n{"level":1e999,"time":1e999,"logger":null,"message":{}}\n{"levelno":-4,"time":-1e18}',
  __proto__: () =>
    '{"__proto__":{"level":50},"name":"__proto__","msg":"x"}\nINFO:__proto__.constructor:x\n__proto__=1 level=info msg=x',
  'JSON nested 100,000 deep': () => nested(100_000),
  'a 30 MB line': () => HEAD + 'x'.repeat(30e6),
  '300,000 separators': () =>
    [' - ', ':', '|', '[', ' ', '=', '.'].map((mark) => `INFO${mark.repeat(300_000)}`).join('\n'),
  'a logger 50,000 parts deep': () =>
    `INFO:${'a.'.repeat(50_000)}z:x\n{"level":30,"name":"${'b.'.repeat(50_000)}z","msg":"x"}`,
  '200,000 loggers': () => manyLoggers(200_000),
  'random bytes': randomBytes,
  'invalid UTF-8': () => Buffer.from(`${HEAD}\xc3\x28 \xed\xa0\x80 \xf8\xff\n{"msg":"\xff\\ud800"}`, 'latin1'),
  'control sequences in every field': () => {
    const record = {
      time: CONTROLS,
      level: CONTROLS,
      name: CONTROLS,
      msg: CONTROLS,
      stack: CONTROLS,
      [CONTROLS]: [CONTROLS],
    };
    return `${HEAD}${CONTROLS}\n${JSON.stringify(record)}`;
  },
};

describe.each(Object.keys(BAD_INPUTS))('%s', (name) => {
  const surrounded = () => Buffer.concat([BEFORE, BAD_INPUTS[name](), '\n', AFTER].map((part) => Buffer.from(part)));

  test('in a stream, raw loses no byte and the records around it survive', async () => {
    const input = surrounded();
    const run = async (...args: string[]) => {
      const result = await runLogview(args, { input, env });
      expect([result.status, result.stderr.replace(/^logview: (?!internal).*\n/gm, '')]).toEqual([0, '']);
      return result;
    };
    const [raw, json, pretty, tree] = await Promise.all([run(), run('-o', 'json'), run('-o', 'pretty'), run('--tree')]);
    expect([raw.stdoutBytes.equals(input), raw.stderr]).toEqual([true, '']);
    const records = jsonLines(json.stdout);
    expect(records[0]).toMatchObject({ logger: 'app.first', levelno: 30 });
    expect(records.at(-1)).toMatchObject({ logger: 'app.last', levelno: 40, message: 'good after' });
    for (const { stdout } of [json, pretty, tree])
      expect(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/.exec(stdout)?.[0]).toBeUndefined();
    expect(pretty.stdout.endsWith('good after\n')).toBe(true);
  });

  test('in the viewer, under a file name with control sequences', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'a\x1b]0;title\x07.log'), surrounded());
    writeFileSync(join(cwd, 'b.log'), '');
    const terminal = openTerminal('logview --no-merge *.log', { cwd, env });
    await terminal.waitFor('good after');
    terminal.press('g');
    await terminal.waitFor('good before');
    terminal.press('q');
    expect(await terminal.exited()).toBe(0);
    expect(terminal.written()).not.toMatch(/\x1b\]0;title|\x1b\]52|\x1bc|\x1bP|\x9b/);
  });
});

describe('each limit, from both sides', () => {
  const records = async (input: string) => jsonLines((await runLogview(['-o', 'json'], { input, env })).stdout);

  test('the size of a record', async () => {
    const message = 'x'.repeat(MAX_RECORD_BYTES - HEAD.length - 1);
    const [whole, cut, after] = await records(`${HEAD}${message}\n${HEAD}${message}more than fits\n${AFTER}`);
    expect(whole.message === message).toBe(true);
    expect(cut.message.slice(-80)).toMatch(/^x.*cut/s);
    expect(after.message).toBe('good after');
  });

  test('nesting', async () => {
    const [within, beyond] = await records(`${nested(MAX_NESTING)}\n${nested(MAX_NESTING + 1)}\n`);
    expect([within.message, beyond.message]).toEqual(['deep', nested(MAX_NESTING + 1)]);
  });

  test('distinct loggers', async () => {
    const input = manyLoggers(MAX_LOGGERS + 10);
    const tree = jsonLines((await runLogview(['--tree', '-o', 'json'], { input, env })).stdout);
    expect(tree).toHaveLength(1 + MAX_LOGGERS);
    expect(tree[1]).toMatchObject({ logger: 'app', records: MAX_LOGGERS + 10 });
  });
});
