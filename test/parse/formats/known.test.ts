import { describe, expect, test } from 'vitest';
import { KNOWN_FORMATS } from '../../../src/parse/formats/known-formats.ts';
import { KNOWN_PREFIXES } from '../../../src/parse/formats/known-prefixes.ts';
import { lines, recordsOf, scanAll } from '../scanning.ts';
import { agreeingRecordsOf } from '../text/agreement.ts';

describe.each(KNOWN_FORMATS)('the format of $name', ({ name, samples }) => {
  test.each(samples)('%s', (text, levelno, logger, message, fields = {}) => {
    for (const count of [1, 60]) {
      const records = agreeingRecordsOf(lines(text).repeat(count));
      expect(records).toHaveLength(count);
      expect(recordsOf(lines(text).repeat(count)).at(-1)).toMatchObject({ levelno, logger, message, fields });
    }
    const { parser, batches } = scanAll(lines(text));
    expect(parser.describe(batches[0], 0).join()).toContain(`the known format of ${name}`);
  });
});

describe.each(KNOWN_PREFIXES)('the prefix of $name', ({ samples }) => {
  test.each(samples)('%s', (prefix, fields, record = '2026-03-01 12:00:00,123 ERROR shop: failed') => {
    const [read, ...more] = recordsOf(lines(prefix + record));
    expect(read).toMatchObject({ levelno: 40, logger: 'shop', message: 'failed', fields });
    expect(more).toEqual([]);
  });
});
