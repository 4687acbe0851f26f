import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createTheme } from '../../src/render/theme.ts';
import { COMMAND_TITLES, KEY_TABLE, keyLabelOf } from '../../src/viewer/keys.ts';
import { HELP_WIDTH, helpLines } from '../../src/viewer/panels/help-page.ts';
import { textOfLine } from '../../src/viewer/text/spans.ts';
import { createLook } from '../../src/viewer/text/styles.ts';
import { PROJECT } from '../support/run.ts';

const ROWS = KEY_TABLE.flatMap(([, rows]) => rows);

test('no key has two meanings in one place', () => {
  const bindings = ROWS.flatMap(({ contexts, keys }) =>
    contexts.flatMap((context) => Object.keys(keys).map((key) => `${context} ${key}`)),
  );
  expect(bindings).toEqual([...new Set(bindings)]);
});

test('the manual has a row for every row of the key table', () => {
  const manual = readFileSync(join(PROJECT, 'docs/viewer.md'), 'utf8');
  const listed = [...manual.matchAll(/^\| (`.*?`) \|/gm)].map(([, keys]) => keys.replaceAll('`', ''));
  expect(ROWS.map(({ label }) => label).filter((label) => !listed.includes(label))).toEqual([]);
});

test('the help shows every key, uncut, on the first screen of 80 by 24', () => {
  const help = helpLines(HELP_WIDTH, 21, createLook(createTheme('dark', 0)))
    .slice(0, 21)
    .map(textOfLine)
    .join('\n');
  for (const { label, help: words } of ROWS) expect(help).toContain(label.padEnd(10) + words);
});

test('every command of Ctrl-P names its key', () => {
  expect(COMMAND_TITLES.filter(([command]) => keyLabelOf(command) === '')).toEqual([]);
  expect(keyLabelOf('hide-history')).toBe('Ctrl-L');
});
