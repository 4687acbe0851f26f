import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PROJECT, runProcess, scratch } from '../support/run.ts';

const LOG = 'INFO:a:low\nERROR:a:high\n';
const SPLIT = { stdout: 'INFO:a:low\n', stderr: 'ERROR:a:high\n', status: 0 };

/** A copy of the built package, which a test may damage. */
function install() {
  const folder = scratch();
  for (const part of ['bin', 'dist']) cpSync(join(PROJECT, part), join(folder, part), { recursive: true });
  const [logview, report, spy] = ['bin/logview.js', 'report', 'spy.cjs'].map((name) => join(folder, name));
  writeFileSync(
    spy,
    `process.on('exit', () => {
      const chunks = [...require(${JSON.stringify(logview)}).chunks.values()];
      const accepted = chunks.map(({ script }) => script.cachedDataRejected === false);
      require('node:fs').writeFileSync(${JSON.stringify(report)}, JSON.stringify([...new Set(accepted)]));
    });`,
  );
  return {
    files: (ending: string) =>
      readdirSync(join(folder, 'dist'))
        .filter((name) => name.endsWith(ending))
        .map((name) => join(folder, 'dist', name)),
    async run(args: string[], flags: string[] = []) {
      const options = { input: LOG, env: { NODE_OPTIONS: '' } };
      const result = await runProcess(process.execPath, [...flags, '--require', spy, logview, ...args], options);
      return { ...result, accepted: JSON.parse(readFileSync(report, 'utf8')) };
    },
  };
}

function replaceIn(path: string, old: string, replacement: string) {
  writeFileSync(path, readFileSync(path, 'latin1').replace(old, replacement), 'latin1');
}

describe('the code cache', () => {
  test('serves every chunk of a stream, and was made for the viewer too', async () => {
    const { run, files } = install();
    expect(await run(['--split'])).toMatchObject({ ...SPLIT, accepted: [true] });
    expect(await run(['-o', 'pretty', '--color', 'always'])).toMatchObject({ status: 0, accepted: [true] });
    expect(files('.cache').join()).toContain('viewer-mode');
  });

  test.each<[string, (path: string) => void]>([
    ['missing', (path) => rmSync(path)],
    ['cut short', (path) => truncateSync(path, statSync(path).size - 40)],
    ['from another Node', (path) => replaceIn(path, process.version, process.version.replace(/\d/g, '0'))],
  ])('is passed over, and not written again, when it is %s', async (_, damage) => {
    const { run, files } = install();
    for (const path of files('.cache')) damage(path);
    const listing = () => files('').map((path) => [path, statSync(path).mtimeMs]);
    const before = listing();
    expect(await run(['--split'])).toMatchObject({ ...SPLIT, accepted: [false] });
    expect(listing()).toEqual(before);
  });

  test('is passed over under other flags', async () => {
    expect(await install().run(['--split'], ['--jitless', '--no-expose-wasm'])).toMatchObject({
      ...SPLIT,
      accepted: [false],
    });
  });

  test('does not hide an edit that keeps the length of the source', async () => {
    const { run, files } = install();
    for (const path of files('.cjs')) replaceIn(path, '"split"', '"spilt"');
    expect((await run(['--split'])).stderr).toContain('unknown option --split');
  });
});
