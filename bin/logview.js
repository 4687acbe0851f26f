#!/usr/bin/env node
// Before anything loads: until SIGUSR1 has a listener, Node answers it with a debugger.
if (process.platform !== 'win32') process.on('SIGUSR1', () => {});

// Runs the chunks in dist/ from V8's code cache, which Node's own loaders cannot. See "Start-up" in docs/architecture.md.
const { readFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** @typedef {{ path: string, source: Buffer, script: import('node:vm').Script, exports: any }} Chunk */

const DIST = join(__dirname, '../dist');
const MAIN_URL = pathToFileURL(join(DIST, 'main.cjs')).href;
const THIS_NODE = [
  process.version,
  process.platform,
  process.arch,
  statSync(process.execPath, { throwIfNoEntry: false })?.size,
].join(' ');

/** @type {Map<string, Chunk>} */
const chunks = new Map();

/**
 * What a cache starts with. V8 checks only its own version, its flags and the source's length, so it would run the cache
 * of an edited chunk, or one from another build of Node.
 * @type {(source: Buffer) => Buffer[]}
 */
const cacheHead = (source) => [Buffer.from(`${THIS_NODE} ${source.length}\n`), source];

/** @type {(path: string, source: Buffer) => Buffer | undefined} */
function readCache(path, source) {
  try {
    let rest = readFileSync(`${path}.cache`);
    for (const part of cacheHead(source)) {
      if (!part.equals(rest.subarray(0, part.length))) return undefined;
      rest = rest.subarray(part.length);
    }
    return rest;
  } catch {
    return undefined;
  }
}

/** @type {(name: string) => any} */
function load(name) {
  if (!name.startsWith('./')) return require(name);
  let chunk = chunks.get(name);
  if (!chunk) {
    const path = join(DIST, name);
    const source = readFileSync(path);
    const script = new Script(source.toString(), { filename: path, cachedData: readCache(path, source) });
    chunk = { path, source, script, exports: script.runInThisContext()(load, MAIN_URL) };
    chunks.set(name, chunk);
  }
  return chunk.exports;
}

// For the build, which alone writes caches.
module.exports = { chunks, cacheHead };

load('./main.cjs').main(process.argv.slice(2));
