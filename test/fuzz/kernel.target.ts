import { checkBothPaths } from '../kernel/both-paths.ts';

const TRACEBACK = 'Traceback (most recent call last):\n  File "a.py", line 1, in f\nKeyError: 1\n';

export const seeds: Buffer[] = [
  `2026-03-01 12:00:00,123 INFO     [12] [0f3a] shop.db: GET /a/7 200 in 5 ms\n2026-03-01 12:00:01,456 ERROR    [12] [9b] shop: "café" failed\n${TRACEBACK}`,
  'WARNING:shop.db:retry 2 of 5\nERROR:shop:[db] gave up at 10.0.0.7:5432\n',
  '{"level":30,"time":1772366400123,"name":"shop","msg":"paid \\"5\\"","user":{"id":7},"tags":["a",1.50],"ok":true}\n',
  '::1 - ann [01/Mar/2026:12:00:00 +0000] "GET /a HTTP/1.1" 503 12 "-" "curl"\n',
].map((text) => Buffer.from(text));

/** A seed of the same kind teaches the kernel first, so that the changed lines meet patterns that nearly fit. */
export async function check(input: Buffer): Promise<void> {
  const short = input.subarray(0, 2000);
  const seed = seeds.find((each) => each[0] === short[0]) ?? seeds[0];
  const pair = Buffer.concat([seed, short, Buffer.from('\n')]);
  await checkBothPaths(Buffer.concat([...Array(210).fill(seed), ...Array(8).fill(pair)]), [5000 + (short[1] ?? 0)]);
}
