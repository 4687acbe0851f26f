import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from './support/run.ts';

const FILES = ['src', 'components'].flatMap((folder) =>
  readdirSync(join(PROJECT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(?:tsx?|cjs)$/.test(path))
    .map((path) => join(folder, path)),
);
const textOf = (path: string) => readFileSync(join(PROJECT, path), 'utf8');

function namesakes(namesIn: (path: string) => string[]) {
  const places = new Map<string, string[]>();
  for (const path of FILES) for (const name of namesIn(path)) places.set(name, [...(places.get(name) ?? []), path]);
  return [...places].filter(([, paths]) => paths.length > 1);
}

test('no two files share a name', () => {
  expect(namesakes((path) => [basename(path).replace(/\..*/, '')])).toEqual([]);
});

test('no two exported types share a name', () => {
  const declaration = /(?<=^export (?:abstract |const )?(?:type|interface|class|enum) )\w+/gm;
  expect(namesakes((path) => textOf(path).match(declaration) ?? [])).toEqual([]);
});

test('the architecture page names every folder, and only paths that exist', () => {
  const paths: string[] = textOf('docs/architecture.md').match(/(?<=`)(?:src|test|components)\/[\w./-]*(?=`)/g) ?? [];
  expect(paths.filter((path) => !existsSync(join(PROJECT, path)))).toEqual([]);
  expect(readdirSync(join(PROJECT, 'src')).filter((folder) => !paths.includes(`src/${folder}/`))).toEqual([]);
});
