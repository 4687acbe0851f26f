import { describeQuery } from '../../src/filter/describe-query.ts';
import { createHighlighter } from '../../src/filter/highlight.ts';
import { createMatcher } from '../../src/filter/matcher.ts';
import { understandQuery } from '../../src/filter/query.ts';
import { scanText } from '../support/scan-text.ts';

const { parser, batch } = scanText('INFO:a.b:c d=1\n{"msg":"e","f":{"g":[2]}}\n');

export const seeds = ['a "b c" or -(d /e?f\\d+/)', 'level>=warn logger:a.b f.g.0>1 d!=1 h~"i"'].map((text) =>
  Buffer.from(text),
);

export function check(input: Buffer) {
  const query = understandQuery(input.toString(), parser.levelNames);
  describeQuery(query);
  createHighlighter(query)('c d=1');
  createMatcher(query, parser, { milliseconds: 100, onGiveUp() {} })?.(batch, new Uint8Array(batch.count).fill(1));
}
