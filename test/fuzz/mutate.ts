const TROUBLE = [
  '\n',
  '\r',
  '\0',
  '\x1b[',
  '"',
  '\\',
  '{',
  '[',
  '(',
  ':',
  '.',
  ' ',
  '-',
  '9999999999',
  '\xff\xff\xff\xff',
  '__proto__',
];

/** A small seeded generator, so that a run can be repeated. */
function seededRandom(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}

/** An endless supply of damaged copies of the seeds. */
export function* mutations(seeds: readonly Buffer[], seed: number): Generator<Buffer, never> {
  const random = seededRandom(seed);
  const pick = <Item>(items: readonly Item[]) => items[random(items.length)];
  const pieceOf = (bytes: Buffer) => {
    const start = random(bytes.length);
    return bytes.subarray(start, start + 1 + random(40));
  };
  const insertions = [
    () => Buffer.alloc(0),
    () => Buffer.of(random(256)),
    () => Buffer.from(pick(TROUBLE), 'latin1'),
    () => pieceOf(pick(seeds)),
    () => Buffer.concat(Array(1 + random(300)).fill(pieceOf(pick(seeds)).subarray(0, 1 + random(4)))),
  ];
  for (;;) {
    let input = pick(seeds);
    for (let edits = 1 + random(4); edits > 0; edits--) {
      const at = random(input.length + 1);
      const removed = pick([0, 0, 1, 1, random(20), random(input.length)]);
      input = Buffer.concat([input.subarray(0, at), pick(insertions)(), input.subarray(at + removed)]);
    }
    yield input;
  }
}
