import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../src/record/logger-table.ts';
import { scratch } from '../support/run.ts';
import { line, numbered, openStore } from './feeding.ts';

const SMALL_CACHE = { cacheBytes: 8000 };

describe('blocks', () => {
  test('hold every byte once and in order, however the records arrived', () => {
    const sizes = fc.array(fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 120 })), { minLength: 1, maxLength: 80 });
    fc.assert(
      fc.property(sizes, (batchSizes) => {
        const { store, feed, contents, textAt } = openStore(SMALL_CACHE);
        const lines: string[] = [];
        for (const size of batchSizes) {
          lines.push(...numbered(size, lines.length));
          feed(lines.slice(-size).join(''));
        }
        expect(contents().join('')).toBe(lines.join(''));
        expect(lines.map((_, position) => textAt(position))).toEqual(lines);
        expect(store.counts.subtree(ROOT).records).toBe(lines.length);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test('stay few when records trickle in, each from a source of its own', () => {
    const { store, feederOf } = openStore();
    for (const text of numbered(3000)) feederOf({ name: 'tcp://127.0.0.1:1' })(text);
    expect(store.recordCount).toBe(3000);
    expect(store.blocks.length).toBeLessThan(40);
  });

  test('cost at most 32 bytes a record once their bytes have left the cache', () => {
    const { store, feed } = openStore(SMALL_CACHE);
    feed(numbered(5000).join(''));
    const columns = store.blocks.flatMap((block) => Object.values(block.columns).filter(ArrayBuffer.isView));
    expect(columns.reduce((sum, column) => sum + column.byteLength, 0) / 5000).toBeLessThan(30);
    expect(store.blocks.reduce((sum, block) => sum + (block.bytes?.length ?? 0), 0)).toBeLessThan(12_000);
  });

  test('give back line numbers, however far apart', () => {
    const { store, parser, feed, feederOf } = openStore();
    for (const text of numbered(20)) {
      feed(text);
      feederOf({ name: 'tail', firstLine: 2 ** 40 })(text);
    }
    const lines = store.blocks.flatMap((block) => [...store.load(block)!.lines]);
    expect(lines).toEqual(numbered(20).flatMap((_, index) => [index + 1, 2 ** 40]));
    expect(parser.decode(store.load(store.blocks[0])!, 1).source).toBe('tail');
  });

  test('are counted by subtree', () => {
    const { store, parser, feed } = openStore();
    feed(numbered(15).join(''));
    expect(store.counts.subtree(parser.loggers.declare('shop'))).toEqual({ records: 10, warnings: 2, errors: 2 });
    expect(store.counts.subtree(parser.loggers.declare('silent'))).toEqual({ records: 0, warnings: 0, errors: 0 });
  });
});

describe('a file', () => {
  function openFile() {
    const spillFolder = join(scratch(), 'absent');
    const opened = openStore({ ...SMALL_CACHE, spillFolder, keepBytes: 1000 });
    const file = { bytes: Buffer.from(numbered(1000).join('')) };
    const reread = (offset: number, length: number) => file.bytes.subarray(offset, offset + length);
    opened.feederOf({ name: 'app.log', modifiedAt: 0, reread })(file.bytes.toString());
    return { ...opened, file };
  }

  test('is read again rather than copied, and does not count against the limit', () => {
    const { store, contents, file, notes } = openFile();
    expect(contents().join('')).toBe(file.bytes.toString());
    expect([store.droppedCount, notes]).toEqual([0, []]);
  });

  test.each([
    ['rewritten', (bytes: Buffer) => Buffer.from(bytes.toString().replaceAll('event', 'wrong'))],
    ['truncated', (bytes: Buffer) => bytes.subarray(0, 10)],
    ['gone', () => null as unknown as Buffer],
  ])('that is %s gives no bytes rather than wrong ones', (_, change) => {
    const { textAt, file } = openFile();
    file.bytes = change(file.bytes);
    expect(textAt(0)).toBeNull();
    expect(textAt(999)).toBe(numbered(1, 999)[0]);
  });
});

describe('a stream', () => {
  test('goes to a temporary file that has no name', () => {
    const spillFolder = scratch();
    const { feed, textAt } = openStore({ ...SMALL_CACHE, spillFolder });
    feed(numbered(1000).join(''));
    expect(textAt(0)).toBe(numbered(1)[0]);
    expect(readdirSync(spillFolder)).toEqual([]);
  });

  test('loses its oldest records past the limit, and their counts with them', () => {
    const { store, feed, contents } = openStore({ ...SMALL_CACHE, keepBytes: 20_000 });
    const lines = numbered(2000);
    for (const text of lines) feed(text);
    expect(contents().join('')).toBe(lines.slice(store.droppedCount).join(''));
    expect(contents().join('').length).toBeGreaterThan(14_000);
    expect(contents().join('').length).toBeLessThanOrEqual(20_000);
    expect(store.counts.subtree(ROOT).records).toBe(2000 - store.droppedCount);
    expect(store.seek(0, 1)).toBe(store.droppedCount);
    expect(store.seek(0, -1)).toBeNull();
  });

  test('loses history, and says so once, when the temporary folder stops taking more', () => {
    const spillFolder = scratch();
    const { store, feed, contents, notes } = openStore({ ...SMALL_CACHE, keepBytes: 640_000, spillFolder });
    const lines = numbered(3000);
    feed(lines.slice(0, 1000).join(''));
    rmSync(spillFolder, { recursive: true });
    feed(lines.slice(1000).join(''));
    expect(notes).toEqual([expect.stringContaining(`cannot keep older records in ${spillFolder}`)]);
    expect(store.recordCount).toBeGreaterThan(50);
    expect(contents().join('')).toBe(lines.slice(store.droppedCount).join(''));
  });
});

describe('lines that arrive late', () => {
  const TRACE = 'Traceback (most recent call last):\n  File "app.py", line 1, in run\nKeyError: 1\n';

  test('become part of their record, even behind those of another source', () => {
    const { store, parser, feed, feederOf, textAt } = openStore();
    feed(line('ERROR', 'shop', 'failed'));
    feederOf({ name: 'stdout' })(line('INFO', 'other', 'between'));
    feed(TRACE + line('INFO', 'shop', 'next'));
    expect([0, 1, 2].map(textAt)).toEqual([
      line('ERROR', 'shop', 'failed') + TRACE,
      line('INFO', 'other', 'between'),
      line('INFO', 'shop', 'next'),
    ]);
    expect(store.recordCount).toBe(3);
    expect(parser.decode(store.load(store.blocks[0])!, 0).exception).toBe(TRACE.trimEnd());
  });

  test('stay where they arrived when they may be a print, behind the records of another source', () => {
    const { store, feed, feederOf, textAt } = openStore();
    feed(line('INFO', 'shop', 'banner'));
    feederOf({ name: 'stderr' })(line('INFO', 'other', 'between'));
    feed('a print\n');
    feed('another\n');
    expect([textAt(2), store.recordCount]).toEqual(['a print\nanother\n', 2]);
  });

  test('go on in an entry that is not counted once the record is very large', () => {
    const { store, feed, contents } = openStore();
    const pieces = [line('INFO', 'shop', 'x'.repeat(1_100_000)), '  more\n', '  and more\n'];
    for (const piece of pieces) feed(piece);
    expect([store.end, store.recordCount, store.counts.subtree(ROOT).records]).toEqual([2, 1, 1]);
    expect(contents().join('') === pieces.join('')).toBe(true);
  });
});
