import { stripVTControlCharacters } from 'node:util';
import { cleanup, render } from 'ink-testing-library';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import { afterEach, describe, expect, test } from 'vitest';
import { Page } from '../../components/page.tsx';
import { Palette } from '../../components/palette.tsx';
import { Prompt } from '../../components/prompt.tsx';
import { Tree, type TreeRowProps } from '../../components/tree.tsx';
import { span } from '../../src/render/spans.ts';
import { createTheme } from '../../src/render/theme.ts';
import { createInkDrawer } from '../../src/viewer/ink-drawer.tsx';
import { editorWith } from '../../src/viewer/text/line-editor.ts';
import { createStyles } from '../../src/viewer/text/styles.ts';

afterEach(cleanup);

const styles = createStyles(createTheme('dark', 2));
const plain = (text: string) => stripVTControlCharacters(text).trimEnd();
const rowsOf = (element: ReactElement) => render(element).lastFrame()!.split('\n').map(plain);

function logger(name: string, change: Partial<TreeRowProps> = {}): TreeRowProps {
  const level = { name: 'INFO', levelno: 20, setBy: 'logview', isInherited: true } as const;
  const marks = { trouble: null, hasHandlers: false, propagates: true, isMuted: false, selection: null };
  return { name, colorKey: name, depth: 1, branch: 'leaf', count: '12', level, ...marks, ...change };
}

describe('Tree', () => {
  const rows = [
    logger('root', {
      depth: 0,
      branch: 'open',
      count: '1.2k',
      trouble: 'errors',
      hasHandlers: true,
      level: { name: 'INFO', levelno: 20, setBy: 'program', isInherited: false },
    }),
    logger('db', {
      selection: 'focused',
      trouble: 'warnings',
      level: { name: 'DEBUG', levelno: 10, setBy: 'logview', isInherited: false },
    }),
    logger('抹茶', { branch: 'closed', count: '' }),
    logger('a_name_that_is_far_too_long', { propagates: false }),
  ];

  test('aligns counts and levels, and tells set, own and inherited levels apart', () => {
    expect(rowsOf(<Tree rows={rows} width={34} styles={styles} />)).toEqual([
      ' ▾ root →         1.2k ●  INFO',
      '▌    db             12 ▲ =DEBUG',
      '   ▸ 抹茶                 info',
      '     a_name_th… ⊘   12    info',
    ]);
  });

  test('is the same when only the cells that changed are drawn', () => {
    const ink = createInkDrawer(styles);
    ink.tree({ rows: rows.slice(1, 3) }, 28);
    const columns = ink.tree({ rows }, 28);
    const joined = rows.map((_, index) =>
      columns.reduce(
        (row, { column, rows: cells }) => row + ' '.repeat(column - stringWidth(row)) + plain(cells[index]),
        '',
      ),
    );
    expect(joined.map(plain)).toEqual(rowsOf(<Tree rows={rows} width={28} styles={styles} />));
  });

  test('without colour, marks the selection by reverse video', () => {
    const frame = render(<Tree rows={rows} width={34} styles={createStyles(createTheme('dark', 0))} />).lastFrame()!;
    expect(frame.split('\n').map((row) => row.includes('\x1b[7m'))).toEqual([false, true, false, false]);
    expect(frame).not.toMatch(/\x1b\[(?:[349]\d|10\d)(?:;[\d;]*)?m/);
  });
});

describe('Prompt', () => {
  const prompt = (text: string) =>
    rowsOf(<Prompt label="/" editor={editorWith(text)} remark="how it is read" width={40} styles={styles} />);

  test('has its remark at the right while there is room', () => {
    expect(prompt('abc')).toEqual([' /abc                    how it is read']);
    expect(prompt('x'.repeat(30))).toEqual([` /${'x'.repeat(30)}`]);
  });

  test('keeps the caret of a long text in view', () => {
    expect(prompt(`${'x'.repeat(80)}end`)).toEqual([` /${'x'.repeat(32)}end`]);
  });
});

test('Palette scrolls to the selected choice', () => {
  const choices = ['one', 'two', 'three', 'four'].map((title) => ({ title, remark: 'w' }));
  expect(
    rowsOf(<Palette editor={editorWith('o')} choices={choices} selected={2} rows={2} width={34} styles={styles} />),
  ).toEqual([
    '╭─ Logger, command or view ──────╮',
    '│ › o                            │',
    '│   two                       w  │',
    '│ ▌ three                     w  │',
    '╰─────────────────────── ↓ more ─╯',
  ]);
});

test('Page covers every cell under it, and says when there is more', () => {
  const lines = [[span('first')], [], [span('抹茶')], [span('last')]];
  const rows = rowsOf(<Page title="Keys" lines={lines} top={1} rows={3} width={20} styles={styles} />);
  expect(rows.map((row) => stringWidth(row))).toEqual([20, 20, 20, 20, 20]);
  expect(rows.join('\n')).toMatch(/Keys[\s\S]*抹茶[\s\S]*last[\s\S]*↑ more/);
  expect(rows.join('\n')).not.toContain('first');
});
