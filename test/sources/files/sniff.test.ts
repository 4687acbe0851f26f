import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { looksBinary } from '../../../src/sources/files/content/sniff.ts';

const noise = (length: number) => createHash('shake256', { outputLength: length }).digest();
const line = Buffer.from('2026-03-01 12:00:00 INFO app started\n');

test.each([
  ['noise', noise(5000)],
  ['a little noise', noise(200)],
  ['a program', readFileSync(process.execPath).subarray(0, 8192)],
  ['only NULs', Buffer.alloc(100)],
  ['every byte in turn', Buffer.from(Array.from({ length: 1024 }, (_, byte) => byte))],
])('%s is binary', (_, bytes) => expect(looksBinary(bytes)).toBe(true));

test.each([
  ['nothing', Buffer.alloc(0)],
  ['a log after NULs', Buffer.concat([Buffer.alloc(5000), line])],
  ['NULs inside a log', Buffer.concat([Buffer.from('ok\n'), Buffer.alloc(5000), line])],
  ['noise after a record', Buffer.concat([line, noise(5000), line])],
  ['noise before records', Buffer.concat([noise(500), ...Array(50).fill(line)])],
  ['colours and progress', Buffer.from('\x1b[31m1%\x1b[0m\r\b\b\b\b2%\x07\n')],
  ['Shift JIS', Buffer.from('93fa967b8cea0a'.repeat(40), 'hex')],
])('%s is text', (_, bytes) => expect(looksBinary(bytes)).toBe(false));
