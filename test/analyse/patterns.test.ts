import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PatternMiner } from '../../src/analyse/patterns/pattern-miner.ts';
import { Spread } from '../../src/analyse/spread.ts';
import { createMatcher } from '../../src/filter/matcher.ts';
import { failureSite } from '../../src/filter/pattern/failure-site.ts';
import { shapeOfLine, shapeText } from '../../src/filter/pattern/message-shape.ts';
import { shapeOfMessage } from '../../src/filter/pattern/shape-memo.ts';
import { scanText } from '../support/scan-text.ts';

const NAMES = ['alice', 'bob', 'carol', 'dave', 'erin', 'alfred'];
const LIMIT = { milliseconds: 1000, onGiveUp() {} };

function mine(messages: string[], maxShapes?: number) {
  const { parser, batch } = scanText(messages.map((msg) => `${JSON.stringify({ level: 'info', msg })}\n`).join(''));
  const miner = new PatternMiner(parser, maxShapes);
  miner.add(batch, null);
  const counts = Object.fromEntries(miner.patterns().map(({ text, occurrences }) => [text, occurrences.count]));
  const matching = (pattern: string) => {
    const mask = new Uint8Array(batch.count).fill(1);
    createMatcher({ kind: 'pattern', pattern }, parser, LIMIT)!(batch, mask);
    return mask;
  };
  return { miner, batch, counts, matching };
}

test.each([
  ['deadlock on order 4411', 'deadlock on order <*>'],
  ['took 0.25s, retry in -3 ms.', 'took <*>, retry in <*> ms.'],
  ['peer 10.0.0.7:5432 (fe80::1) left', 'peer <*> (<*>) left'],
  ['job 3f2a9c1e-77aa-4c1b-9f00-5d6e7f8a9b0c done', 'job <*> done'],
  ['read /srv/app/data.csv: see https://example.com/a?b=c', 'read <*>: see <*>'],
  ['mail to ann@example.com from C:\\Users\\ann', 'mail to <*> from <*>'],
  ['user=ann role="site admin" tags=[a, b] note= ok=yes', 'user=<*> role=<*> tags=<*> note=<*> ok=<*>'],
  ["can't find 'blue shoes' in <Cart object at 0x7f>", "can't find <*> in <*>"],
  ['pid:77 state:idle cached: True', 'pid:<*> state:idle cached: <*>'],
  ['got [(1, 2), (3, 4)] and [] and {"a": "b"}', 'got [<*>] and [<*>] and <*>'],
  ['view [ann, bob] of Peer(id: 7, state: idle) (not now, thanks)', 'view [<*>] of Peer(<*>) (not now, thanks)'],
  ['expires Tue Mar  3 10:00:00 2026', 'expires <*> <*> <*> <*>'],
  ['"GET /orders HTTP/1.1" 200', '"GET <*> <*>" <*>'],
  ['oauth2_login read/write', 'oauth2_login read/write'],
  ['订单123已创建', '订单<*>已创建'],
  ['first line\nsecond line', 'first line'],
])('the shape of %j is %j', (message, shape) => expect(shapeText(shapeOfMessage(message))).toBe(shape));

test('a remembered shape is the one that reading gives', () => {
  const piece = fc.constantFrom('a', 'xyz', 'Q', '1', '7', '42', ' ', ' ', '_', '=', '/', ',', 'é');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const line = `at ${pieces.join('')}`;
      expect(shapeOfMessage(line)).toBe(shapeOfLine(line));
    }),
    { seed: 1, numRuns: 5000 },
  );
});

describe('grouping', () => {
  test('a word that varies where all around it is the same is a value', () => {
    expect(mine(NAMES.map((name) => `${name} logged in`)).counts).toEqual({ '<*> logged in': 6 });
    expect(mine(NAMES.map((name) => `sent a reminder to ${name}`)).counts).toEqual({ 'sent a reminder to <*>': 6 });
  });

  test('two words that vary together are both values', () => {
    const messages = NAMES.map((name, index) => `user ${name} invited ${NAMES.at(index - 1)} to the team`);
    expect(mine(messages).counts).toEqual({ 'user <*> invited <*> to the team': 6 });
  });

  test('outcomes stay apart, from each other and from values', () => {
    const messages = ['opened', 'closed', 'refused', 'throttled', '17'].map((word) => `connection ${word}`);
    expect(Object.keys(mine(messages).counts)).toHaveLength(5);
  });

  test('a list is one value whatever its length, and a unit whatever its size', () => {
    const lists = ['1', '1, 2', '1, 2, 3, 4, 5, 6, 7'].map((ids) => `evicting ${ids} from the cache`);
    expect(Object.values(mine([...lists, 'wrote 3 KB', 'wrote 4 MB']).counts)).toEqual([3, 2]);
  });

  test('a value may have parts that look like a label', () => {
    expect(mine(['dialling 10.0.0.7:80', 'dialling cache:6379', 'dialling db:main']).counts).toEqual({
      'dialling <*>': 3,
    });
  });

  test('a value may have units, or be missing where a name is announced', () => {
    const messages = ['up for 12:05', 'up for 3 hours 5 min', 'no such user 7 here', 'no such user  here'];
    expect(mine(messages).counts).toEqual({ 'up for <*>': 2, 'no such user <*> here': 2 });
  });

  test('the names of functions that open messages stay apart', () => {
    const messages = ['onCreate', 'onResume', 'onPause', 'onStop', 'onDestroy'].map((name) => `${name} id=1 ok=true`);
    expect(Object.keys(mine(messages).counts)).toHaveLength(5);
  });

  test('text that is never the same twice is one value', () => {
    const texts =
      'too slow|where is my parcel?|thanks|it broke again|a, b or c|will you ship to Peru|no!|fine by me, I think|is this on|what (if anything) now'.split(
        '|',
      );
    expect(mine(texts.map((text) => `new comment: ${text}`)).counts).toEqual({ 'new comment: <**>': 10 });
  });

  test('the reasons for one failure are one value, from three on or when another message has them too', () => {
    const reasons = ['Broken pipe', 'No route to host', 'Connection refused'];
    const sending = reasons.map((reason) => `could not send 7: ${reason}`);
    const closing = ['could not close: Broken pipe', 'could not close: Bad file descriptor'];
    expect(Object.keys(mine(closing).counts)).toHaveLength(2);
    const { counts, matching } = mine([...sending, ...closing, ...reasons.map((text) => `peer left (${text}) early`)]);
    expect(counts).toEqual({ 'could not send <*>: <**>': 3, 'peer left (<**>) early': 3, 'could not close: <**>': 2 });
    expect([...matching('peer left (<**>) early')]).toEqual([0, 0, 0, 0, 0, 1, 1, 1]);
  });

  test.each([
    [['bad name error: label of 70 bytes', 'bad name error: only 1 label', 'bad name error: it ends with a dot']],
    [['source 1 new minpoll 4', 'source 1 new maxpoll 9', 'source 1 new stratum 2']],
    [['failed to parse the index', 'failed to fetch the index', 'failed to verify the index']],
  ])('what the programmer wrote stays apart: %j', (messages) => {
    expect(Object.keys(mine(messages).counts)).toHaveLength(3);
  });

  test('constants in capitals are values, though they read like outcomes', () => {
    const messages = ['RUNNING', 'WAITING', 'DONE'].map((state) => `task 7 is now ${state}`);
    expect(mine(messages).counts).toEqual({ 'task <*> is now <*>': 3 });
  });

  test('the order of the records makes no difference', () => {
    const messages = NAMES.flatMap((name) => [
      `${name} logged in`,
      `cache miss for ${name}`,
      'cache miss for 7',
      'idle',
    ]);
    const { counts } = mine(messages);
    const shuffled = fc.shuffledSubarray(messages, { minLength: messages.length });
    fc.assert(
      fc.property(shuffled, (order) => void expect(mine(order).counts).toEqual(counts)),
      { seed: 1, numRuns: 20 },
    );
  });

  test('the filter finds every record by the pattern that it was counted under', () => {
    const piece = fc.constantFrom(
      ...'ann|bob|eve|the|7|0x1f|/a/b|k=|=|:|,|.| | | |"|\'|(|)|[|]|{|}|<|>|-|é|字'.split('|'),
    );
    const message = fc.array(piece, { minLength: 1, maxLength: 9 }).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(fc.array(message, { minLength: 1, maxLength: 12 }), (messages) => {
        const { miner, batch, matching } = mine(messages);
        for (const index of messages.keys()) expect(matching(miner.patternOf(batch, index))[index]).toBe(1);
      }),
      { seed: 1, numRuns: 600 },
    );
  });

  test('memory is bounded: names fold into their pattern, and past that the rare records are owned up to', () => {
    const word = (number: number) => `x${[...String(number)].map((digit) => 'bcdfghjklm'[Number(digit)]).join('')}`;
    const named = mine(
      Array.from({ length: 1000 }, (_, index) => `user ${word(index)} logged in`),
      40,
    );
    expect([named.counts, named.miner.uncounted]).toEqual([{ 'user <*> logged in': 1000 }, 0]);
    const { counts, miner } = mine(
      Array.from({ length: 1000 }, (_, index) => (index % 2 ? word(index) : 'tick')),
      40,
    );
    expect(counts.tick).toBe(500);
    expect(Object.keys(counts).length).toBeLessThanOrEqual(40);
    expect(Object.values(counts).reduce((sum, count) => sum + count) + miner.uncounted).toBe(1000);
  });
});

test.each([
  [
    `Traceback (most recent call last):
  File "/srv/shop/db.py", line 3, in query
    run()
KeyError: 'a'

During handling of the above exception, another exception occurred:

Traceback (most recent call last):
  File "/srv/shop/main.py", line 9, in main
    pay()
  File "/srv/shop/api.py", line 41, in pay
    gateway.charge(order)
  File "/usr/lib/python3/dist-packages/requests/api.py", line 7, in post
    raise Timeout
requests.Timeout: order 17
Note: more`,
    'requests.Timeout in pay (shop/api.py)',
  ],
  [
    'TypeError: x is null\n    at map (/app/node_modules/a/b.js:1:2)\n    at total (/app/src/cart.js:10:5)\n    at /app/src/main.js:3:1',
    'TypeError in total (src/cart.js)',
  ],
  ['Error: no\n    at /app/src/main.js:3:1', 'Error at src/main.js:3'],
  [
    'java.lang.IllegalStateException: 7\n\tat java.util.List.get(List.java:1)\n\tat com.shop.Cart.total(Cart.java:12)',
    'java.lang.IllegalStateException in com.shop.Cart.total (Cart.java)',
  ],
  ['no answer', null],
])('an exception goes by its type and innermost own frame: %#', (trace, site) => expect(failureSite(trace)).toBe(site));

test('a spread loses nothing, and keeps a burst in its place', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -1e6, max: 1e12 }), { minLength: 2 }), (times) => {
      const [left, right] = [new Spread(), new Spread()];
      for (const [index, time] of times.entries()) (index % 2 ? left : right).add(time);
      left.merge(right);
      expect([left.min, left.max]).toEqual([Math.min(...times), Math.max(...times)]);
      expect(left.columns(left.min, left.max, 20).reduce((sum, count) => sum + count)).toBeCloseTo(times.length);
    }),
    { seed: 1 },
  );
  const burst = new Spread();
  for (let time = 760; time < 1000; time++) burst.add(time);
  expect(burst.columns(0, 1000, 4)).toEqual([0, 0, 0, 240]);
});
