import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/run.ts';
import { enterScratch, logFilesIn, plan, read, record, route, saveConfig } from './support/in-process.ts';

const recipes = [...read(join(PROJECT, 'docs/recipes.md')).matchAll(/^## (.+?)$.*?```yaml\n(.*?)```/gms)];
const input =
  record('DEBUG', 'shop.db', '<query>') +
  record('INFO', 'shop', '<start>') +
  record('WARNING', 'urllib3.pool', '<retry>') +
  record('ERROR', 'botocore', '<error>', { time: '2026-03-02T12:00:00Z' });

const PROMISED = {
  'Errors to stderr': { stdout: 'start retry error', stderr: 'error' },
  'DEBUG to a file, INFO on the console': { stderr: 'start retry error', 'debug.log': 'query start retry error' },
  'One subtree to its own file': { stderr: 'start retry error', 'db.log': 'query' },
  'Silencing a library': { stderr: 'start' },
  'One file for each day': { 'daily.log.2026-03-01': 'query start retry', 'daily.log': 'error' },
};

test.each(recipes.map(([, title, yaml]) => [title, yaml]))('%s', async (title, yaml) => {
  enterScratch();
  const config = saveConfig(yaml, 'recipe.yaml');
  expect((await plan({ config })).findings()).toEqual([]);
  const { stdout, stderr } = await route({ config }, input);
  const places = Object.entries({ stdout, stderr, ...logFilesIn() }).filter(([, text]) => text !== '');
  const messages = places.map(([place, text]) => [place, text.match(/(?<=<)\w+/g).join(' ')]);
  expect(Object.fromEntries(messages)).toEqual(PROMISED[title]);
});
