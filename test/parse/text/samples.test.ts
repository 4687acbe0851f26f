import { describe, expect, test } from 'vitest';
import { lines, recordsOf } from '../scanning.ts';
import { agreeingRecordsOf } from './agreement.ts';
import { NOT_HEADS, SAMPLES } from './samples.ts';

const HEAD = '2026-03-01 12:00:00,123 - shop.db - INFO - ready';

describe.each(Object.entries(SAMPLES))('%s', (_, samples) => {
  test.each(samples)('%s', (line, levelno, logger, message, fields = {}) => {
    expect(recordsOf(lines(line))).toMatchObject([{ levelno, logger, message, fields }]);
  });

  test.each(samples)('once its layout is trusted: %s', (line, levelno, logger, message) => {
    const records = agreeingRecordsOf(lines(line).repeat(60));
    expect(records).toHaveLength(60);
    expect(records.at(-1)).toMatchObject({ levelno, logger, message });
  });
});

test.each(NOT_HEADS)('%s starts no record', (line) => {
  for (const count of [1, 60]) {
    const records = recordsOf(lines(HEAD).repeat(count) + lines(line));
    expect(records.slice(count - 1)).toMatchObject([{ levelno: 20 }]);
  }
});
