import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openContent } from '../../../src/sources/files/content/content.ts';
import { LOGVIEW, runProcess, runShell } from '../../support/run.ts';

async function* cut(bytes: Buffer, sizes: number[]) {
  for (let start = 0, turn = 0; start < bytes.length; turn++) {
    const end = start + sizes[turn % sizes.length];
    yield bytes.subarray(start, end);
    start = end;
  }
}

async function contentOf(bytes: Buffer, sizes = [65536], encoding: string | null = null) {
  const parts: Buffer[] = [];
  let error: string | undefined;
  try {
    for await (const chunk of (await openContent(cut(bytes, sizes), { encoding })).chunks) parts.push(chunk);
  } catch (thrown) {
    error = (thrown as Error).message;
  }
  return { bytes: Buffer.concat(parts), text: Buffer.concat(parts).toString(), error };
}

const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 6 });
const lines = (count: number) =>
  Array.from({ length: count }, (_, n) => `INFO:app:order ${n} of ${(n * 7919) % 100003} for Zoë\n`).join('');

const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const utf32le = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
const utf32be = (text: string) => utf32le(text).swap32();

describe('encodings', () => {
  const body = fc.string({ unit: 'grapheme', maxLength: 60 });

  test.each([utf16le, utf16be, utf32le, utf32be])('%o with a mark becomes UTF-8, however it is cut', (encode) =>
    fc.assert(
      fc.asyncProperty(body, chunkSizes, async (text, sizes) => {
        const log = `上${text}\r\nINFO done\r\n`;
        expect((await contentOf(encode(`\ufeff${log}`), sizes)).text).toBe(log);
      }),
      { seed: 1 },
    ),
  );

  test.each([utf16le, utf16be])('%o without a mark becomes UTF-8, however it is cut', (encode) =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom('', '\n', '\r\n', 'ok\n', '日本 '),
        body,
        chunkSizes,
        async (top, text, sizes) => {
          const log = `${top}2026-03-01 12:00:00,000 WARNING shop.db a slow query was seen\n${text}\n`;
          expect((await contentOf(encode(log), sizes)).text).toBe(log);
        },
      ),
      { seed: 2 },
    ),
  );

  test.each([
    ['a UTF-8 mark', '\xef\xbb\xbfINFO caf\xc3\xa9\n'],
    ['Windows-1252', 'INFO caf\xe9 \x93quoted\x94\n'],
    ['stray bytes like a mark', '\xff\xfe is not valid UTF-8\nINFO fine\n'],
    ['a NUL in a line', 'a\0b\nINFO fine\n'],
    ['a run of NULs', `${'\0'.repeat(9000)}INFO fine\n`],
    ['a line like the start of bzip2', 'BZh\nINFO fine\n'],
    ['a blank line', '\n\nINFO fine'],
    ['nothing', ''],
  ])('%s passes unchanged', async (_, latin1) => {
    for (const size of [1, 3, 65536]) {
      expect((await contentOf(Buffer.from(latin1, 'latin1'), [size])).bytes.toString('latin1')).toBe(latin1);
    }
  });

  test('a given encoding overrules detection, and a mark settles its byte order', async () => {
    expect((await contentOf(utf16be('日本語'), [1], 'utf-16be')).text).toBe('日本語');
    expect((await contentOf(utf16be('\ufeff日本語'), [1], 'utf-16le')).text).toBe('日本語');
    expect((await contentOf(utf16le('INFO a line\n'), [64], 'utf-8')).bytes).toEqual(utf16le('INFO a line\n'));
  });

  test.each(['\n', 'a\n', 'B\n', '(\n', 'BZh\n', 'x\0y\n'])(
    '%j is given out without waiting for more',
    async (line) => {
      async function* live() {
        yield Buffer.from(line);
        throw new Error('asked for more');
      }
      const { chunks } = await openContent(live(), { encoding: null });
      expect(String((await chunks.next()).value)).toBe(line);
    },
  );
});

const through = (command: string, args: string[]) => (input: Buffer) =>
  spawnSync(command, args, { input, maxBuffer: 1 << 28 }).stdout;
const bzip2 = through('bzip2', ['-1']);
const zstd = through('zstd', ['-c']);
const longZstd = through('zstd', ['-c', '--long=27']);

describe.for([
  { name: 'gzip', pack: (input: Buffer) => gzipSync(input) },
  { name: 'bzip2', pack: bzip2 },
  { name: 'zstd', pack: zstd },
  { name: 'zstd', pack: longZstd },
  { name: 'xz', pack: through('xz', ['-c']) },
])('$name', ({ name, pack }) => {
  const testIfThere = (title: string, body: () => Promise<void>) =>
    test(title, (context) => (pack(Buffer.from('x'))?.length ? body() : context.skip(`${name} is not installed`)));
  const text = lines(12_000);

  testIfThere('gives all its members, however it is cut', async () => {
    const members = ['one\n', '', lines(50), 'last'];
    const archive = Buffer.concat(members.map((member) => pack(Buffer.from(member))));
    for (const size of [1, 2, 7, 65536]) {
      expect(await contentOf(archive, [size])).toMatchObject({ text: members.join(''), error: undefined });
    }
  });

  testIfThere('has the right checksum at every small length', async () => {
    const members = [1, 3, 4, 7, 8, 13, 31, 32, 33, 63, 64, 77].map((length) => text.slice(0, length));
    const archive = Buffer.concat(members.map((member) => pack(Buffer.from(member))));
    expect(await contentOf(archive)).toMatchObject({ text: members.join(''), error: undefined });
  });

  testIfThere('may hold UTF-16, or another archive', async () => {
    expect((await contentOf(pack(utf16le(`\ufeff${lines(3)}`)))).text).toBe(lines(3));
    expect((await contentOf(pack(gzipSync(lines(3))))).text).toBe(lines(3));
  });

  testIfThere('gives what it holds when it is cut short', async () => {
    const archive = pack(Buffer.from(text));
    for (const length of [Math.floor(archive.length * 0.8), archive.length - 1]) {
      const content = await contentOf(archive.subarray(0, length));
      expect(content.error).toBe(`its ${name} data is cut short`);
      expect(content.text.length).toBeGreaterThan(text.length / 2);
      expect(Buffer.from(text).subarray(0, content.bytes.length).equals(content.bytes)).toBe(true);
    }
  });

  testIfThere('gives everything before rubbish at its end', async () => {
    for (const whole of [lines(3), text]) {
      const content = await contentOf(Buffer.concat([pack(Buffer.from(whole)), Buffer.from(lines(1))]));
      expect(content.error).toBe(`its ${name} data is corrupt`);
      expect(content.text === whole).toBe(true);
    }
  });

  testIfThere('never passes for whole when a byte of it was changed', async () => {
    const archive = pack(Buffer.from(text));
    for (const share of [0.6, 0.7, 0.8, 0.9]) {
      const damaged = Buffer.from(archive);
      damaged[Math.floor(archive.length * share)] ^= 0x10;
      const content = await contentOf(damaged);
      expect(content.error).toMatch(/corrupt|cut short/);
      expect(content.text.startsWith(lines(3000))).toBe(true);
    }
  });
});

test('a long zstd frame is not held in memory', async () => {
  const [blockBytes, blocks] = [128 * 1024, 3000];
  let held = 0;
  async function* frame() {
    yield Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0x38);
    for (let left = blocks; left > 0; left--) {
      const storedBlock = Buffer.alloc(3 + blockBytes, 'x');
      storedBlock.writeUIntLE((blockBytes << 3) | Number(left === 1), 0, 3);
      held = process.memoryUsage().arrayBuffers;
      yield storedBlock;
    }
  }
  let total = 0;
  for await (const chunk of (await openContent(frame(), { encoding: null })).chunks) total += chunk.length;
  expect(total).toBe(blocks * blockBytes);
  expect(held).toBeLessThan(total / 2);
});

describe.skipIf(!zstd(Buffer.from('x'))?.length || !bzip2(Buffer.from('x'))?.length)('unusual archives', () => {
  test.each([0x50, 0x53, 0x5e, 0x5f])('zstd may open with the skippable frame %i', async (kind) => {
    const archive = Buffer.concat([Buffer.of(kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 1, 2), zstd(Buffer.from(lines(3)))]);
    expect(await contentOf(archive, [3])).toMatchObject({ text: lines(3), error: undefined });
  });

  test.each([1, 512, 3_000_000])('bzip2 may be filled up with %i zeros', async (count) => {
    const padded = Buffer.concat([bzip2(Buffer.from(lines(3))), Buffer.alloc(count)]);
    expect(await contentOf(Buffer.concat([padded, padded]))).toMatchObject({
      text: lines(3).repeat(2),
      error: undefined,
    });
  });

  test('zstd with matches from far back is unpacked by the program, and without it gives no wrong byte', async () => {
    const repeated = Buffer.from(`${randomBytes(50_000).toString('hex')}\n`);
    const whole = Buffer.concat([repeated, Buffer.alloc(70 * 1024 * 1024, `${'x'.repeat(999)}\n`), repeated]);
    const input = longZstd(whole);
    const content = await contentOf(input);
    expect([content.bytes.equals(whole), content.error]).toEqual([true, undefined]);

    const alone = await runProcess(process.execPath, [LOGVIEW], { input, env: { PATH: '' } });
    expect(alone.stderr).toContain('zstd -d');
    expect(alone.stdoutBytes.equals(whole.subarray(0, alone.stdoutBytes.length))).toBe(true);
    expect(alone.status).toBe(1);
  }, 120_000);

  test('xz without its program says so', async () => {
    const input = Buffer.from('\xfd7zXZ\0\0\x04', 'latin1');
    const { stderr, status } = await runProcess(process.execPath, [LOGVIEW], { input, env: { PATH: '' } });
    expect([stderr, status]).toEqual([expect.stringContaining('the `xz` program, which was not found'), 1]);
  });

  test.each(['export NODE_OPTIONS=--jitless', 'ulimit -v 4000000'])(
    "zstd's checksum is checked after `%s`",
    async (limit) => {
      const input = zstd(Buffer.from(lines(9000)));
      expect(await runShell(`${limit}; logview`, { input })).toMatchObject({ stdout: lines(9000), status: 0 });
      input[input.length - 1] ^= 1;
      const { stderr } = await runShell(`${limit}; logview`, { input });
      expect(stderr).toContain('its zstd data is corrupt');
      expect(stderr).not.toContain('Deprecation');
    },
  );
});
