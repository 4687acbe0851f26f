// Bundles src/ into dist/. Code splitting keeps the viewer and the configuration readers out of a stream's start-up.

import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { tsImport } from 'tsx/esm/api';
import { buildKernel } from './build-kernel.js';
import { bundledLicences } from './bundled-licences.js';
import { chunkScript } from './chunk-script.js';
import { loadedOnUse } from './loaded-on-use.js';
import { oneCoreChunk } from './one-core-chunk.js';
import { quickInk } from './quick-ink.js';
import { warmUp } from './warm-up.js';

const ENTRY = 'src/cli/main.ts';
const IS_READABLE = Boolean(process.env.LOGVIEW_READABLE_BUILD);

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await buildKernel('dist/kernel.wasm', IS_READABLE);

const { metafile } = await build({
  entryPoints: { main: ENTRY },
  // Commander and the viewer import these two for what few runs do.
  plugins: [loadedOnUse(['child_process', 'crypto']), quickInk, oneCoreChunk(ENTRY)],
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  splitting: true,
  metafile: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: !IS_READABLE,
  define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
  logLevel: 'warning',
});
for (const path of Object.keys(metafile.outputs))
  writeFileSync(path, await chunkScript(readFileSync(path, 'utf8'), IS_READABLE));

// Loaded by `require`, when a run names an encoding.
const { metafile: codecs } = await build({
  entryPoints: ['iconv-lite'],
  outfile: 'dist/iconv-lite.cjs',
  bundle: true,
  metafile: true,
  platform: 'node',
  minify: true,
  charset: 'utf8',
});
Object.assign(metafile.inputs, codecs.inputs);

// It runs in the user's program, whose Node may be much older than logview's.
await build({
  entryPoints: ['src/attach/node/agent/preload.ts'],
  outfile: 'dist/node-agent.cjs',
  bundle: true,
  platform: 'node',
  target: 'node12',
});

cpSync('src/attach/python/agent', 'dist/agent', { recursive: true, filter: (path) => !path.includes('__pycache__') });

writeFileSync('dist/THIRD-PARTY-LICENCES.txt', bundledLicences(metafile));

/** @type {typeof import('../src/cli/man-page.ts')} */
const { manPage } = await tsImport('../src/cli/man-page.ts', import.meta.url);
writeFileSync('dist/logview.1', manPage(JSON.parse(readFileSync('package.json', 'utf8')).version));

// Last, since it runs the program.
await warmUp();
