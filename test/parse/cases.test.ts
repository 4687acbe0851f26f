import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, jsonLines } from '../support/run.ts';
import { recordsOf } from './scanning.ts';

process.env.TZ = 'UTC';

const SUFFIX = '.expected.jsonl';
const cases = readdirSync(fixture(''), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith(SUFFIX))
  .map((path) => path.slice(0, -SUFFIX.length))
  .sort();

/** The record, reduced to what the expectation states, in the expectation's terms. */
function asStated(want, got) {
  if (!got) return { line: want.line, missing: true };
  const stated = { ...want };
  for (const key of ['levelno', 'logger']) if (key in want) stated[key] = got[key];
  if ('time' in want && !got.time?.startsWith(want.time)) stated.time = got.time;
  if ('message' in want) {
    const isRight = want.exact ? got.message.split('\n')[0] === want.message : got.message.includes(want.message);
    if (!isRight) stated.message = got.message;
  }
  if (want.exception) stated.exception = got.exception ? want.exception : null;
  return stated;
}

test.each(cases)('%s', (name) => {
  const expected = jsonLines(readFileSync(fixture(name + SUFFIX), 'utf8'));
  const records = new Map(recordsOf(readFileSync(fixture(`${name}.log`))).map((record) => [record.line, record]));
  const required = expected.filter((want) => !want.optional);
  expect(required.map((want) => asStated(want, records.get(want.line)))).toEqual(required);
  const starts = new Set(expected.map((want) => want.line));
  expect([...records.values()].filter((record) => !starts.has(record.line))).toEqual([]);
});
