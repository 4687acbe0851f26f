import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textOfLine } from '../../src/render/spans.ts';
import { createTheme } from '../../src/render/theme.ts';
import { keySections } from '../../src/viewer/keys.ts';
import { HELP_WIDTH, helpLines } from '../../src/viewer/panels/help-page.ts';
import { commandChoices } from '../../src/viewer/panels/palette/palette-panel.ts';
import { PANELS } from '../../src/viewer/panels/panel-table.ts';
import { createStyles } from '../../src/viewer/text/styles.ts';
import { PROJECT } from '../support/run.ts';

const ROWS = keySections(PANELS).flatMap(([, rows]) => rows);

test('no key has two meanings in one place', () => {
  const bindings = ROWS.flatMap(({ within, keys }) =>
    within.flatMap((context) => Object.keys(keys).map((key) => `${context} ${key}`)),
  );
  expect(bindings).toEqual([...new Set(bindings)]);
});

test('the manual has a row for every row of the key table', () => {
  const manual = readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(join(PROJECT, 'docs', name), 'utf8'))
    .join('');
  const listed = [...manual.matchAll(/^\| (`.*?`) \|/gm)].map(([, keys]) => keys.replaceAll('`', ''));
  expect(ROWS.map(({ label }) => label).filter((label) => !listed.includes(label))).toEqual([]);
});

test('the help shows every key, uncut, at 80 by 24', () => {
  const help = helpLines(PANELS, HELP_WIDTH, 21, createStyles(createTheme('dark', 0)))
    .map(textOfLine)
    .join('\n');
  for (const { label, help: words } of ROWS) {
    expect(help).toContain(label.padEnd(10) + words);
    expect(words.length, words).toBeLessThanOrEqual(28);
  }
});

test('the first screen of 80 by 24 has the keys of the panes, and the way out', () => {
  const first = helpLines(PANELS, HELP_WIDTH, 21, createStyles(createTheme('dark', 0)))
    .slice(0, 21)
    .map(textOfLine)
    .join('\n');
  const basic = ROWS.filter(({ section }) => ['Filter', 'Logger tree', 'Move', 'Read', 'Session'].includes(section));
  for (const { label, help } of basic) expect(first).toContain(label.padEnd(10) + help);
});

test('every command of Ctrl-P names its key', () => {
  const keys = new Map(commandChoices(PANELS).map(({ title, remark }) => [title, remark]));
  expect([...keys].filter(([, key]) => !key)).toEqual([]);
  expect(keys.get('Hide everything so far, or bring it back')).toBe('Ctrl-L');
});

test('every panel has a name of its own, and keys work only in panels that exist', () => {
  const names = PANELS.map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  const places = [...names, 'not-typing', 'anywhere'];
  expect(ROWS.flatMap(({ within }) => within).filter((place) => !places.includes(place))).toEqual([]);
});
