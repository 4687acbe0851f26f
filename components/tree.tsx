import { Box } from 'ink';
import type { ReactElement } from 'react';
import { OFF } from '../src/record/levels.ts';
import { clip, pad, type StyledLine, span } from '../src/render/spans.ts';
import { PLAIN } from '../src/render/theme.ts';
import { both, onSelection, type Styles } from '../src/viewer/text/styles.ts';
import { type Setting, StyledRow } from './styled-row.tsx';

export interface TreeLevel {
  /** As `--level` spells it, or `all`, or `disabled`. */
  readonly name: string;
  readonly levelno: number;
  /** Who set it. The program's own levels hide nothing; they decide what it produces. */
  readonly setBy: 'logview' | 'program' | 'nobody';
  readonly isInherited: boolean;
}

export interface TreeService {
  readonly name: string;
  /** Null unless it is a command that has exited. */
  readonly exitStatus: number | null;
}

/** One logger. Every text is harmless, and there are only so many different ones: Ink remembers each for ever. */
export interface TreeRowProps {
  readonly name: string;
  /** Its full name, or the end of it, which gives the name its colour. */
  readonly colorKey: string;
  /** For the top of a service's branch, which has the colour of that service's rows. */
  readonly service?: TreeService;
  readonly depth: number;
  readonly branch: 'open' | 'closed' | 'leaf';
  /** How many silent loggers right under it are not listed. */
  readonly leftOut?: number;
  /** Short, as in `1.2k`; empty for a silent logger. */
  readonly count: string;
  readonly trouble: 'errors' | 'warnings' | null;
  readonly level: TreeLevel;
  readonly hasHandlers: boolean;
  readonly propagates: boolean;
  /** Turned off, or outside the subtree that alone is shown. */
  readonly isMuted: boolean;
  readonly selection: 'focused' | 'unfocused' | null;
}

export interface TreeProps {
  readonly rows: readonly TreeRowProps[];
  /** Shortens the indents and the names of levels. */
  readonly isCramped?: boolean;
  /** Draws just this column, so that a new count or level need not redraw the rest. */
  readonly only?: TreeColumn;
}

export type TreeColumn = 'name' | 'count' | 'level';

const ARROWS = { open: '▾', closed: '▸', leaf: ' ' };
const COUNT_WIDTH = 5;
// A space on each side of the trouble mark.
const MARK_WIDTH = 3;
const SHORT_LEVELS = new Map([
  ['WARNING', 'WARN'],
  ['CRITICAL', 'CRIT'],
  ['disabled', 'disab'],
]);

/** From left to right. Together they fill `width`. */
export function treeColumnWidths(width: number, isCramped: boolean): Record<TreeColumn, number> {
  const [count, level] = [COUNT_WIDTH + MARK_WIDTH, isCramped ? 6 : 9];
  return { name: Math.max(0, width - count - level), count, level };
}

/** A level set in logview is `=DEBUG`, the program's own is `DEBUG`, and an inherited one is `debug`. */
function levelCell(
  { name, levelno, setBy, isInherited }: TreeLevel,
  width: number,
  hasRoom: boolean,
  styles: Styles,
): StyledLine {
  const fitted = (hasRoom ? name : (SHORT_LEVELS.get(name) ?? name)).slice(0, width - 1);
  if (isInherited) return pad([span(` ${fitted.toLowerCase()}`, styles.faint)], width);
  if (setBy !== 'logview') return pad([span(` ${fitted}`)], width);
  const color = levelno === OFF || levelno === 0 ? PLAIN : styles.level(levelno);
  return pad([span(`=${fitted}`, both(color, styles.strong))], width);
}

function treeCells(
  row: TreeRowProps,
  width: number,
  isCramped: boolean,
  styles: Styles,
): Array<[TreeColumn, StyledLine]> {
  const { name: nameWidth, level: levelWidth } = treeColumnWidths(width, isCramped);
  const trouble = { errors: span('●', styles.failure), warnings: span('▲', styles.warning), none: span(' ') };
  const count = [span(`${row.count.padStart(COUNT_WIDTH)} `, styles.faint), trouble[row.trouble ?? 'none'], span(' ')];
  const level = levelCell(row.level, levelWidth, !isCramped, styles);
  const exitStatus = row.service?.exitStatus ?? null;
  const signs =
    exitStatus !== null ? (exitStatus ? '✗' : '✓') : (row.hasHandlers ? '→' : '') + (row.propagates ? '' : '⊘');
  const marks = row.leftOut ? `+${row.leftOut} ${signs}`.trimEnd() : signs;
  const indent = Math.max(0, Math.min(row.depth * (isCramped ? 1 : 2), nameWidth - 3 - Math.min(6, row.name.length)));
  const color = row.isMuted
    ? styles.faint
    : row.service
      ? styles.source(row.service.name)
      : styles.logger(row.colorKey);
  const name = [
    row.selection ? span('▌', row.selection === 'focused' ? styles.accent : styles.border) : span(' '),
    span(`${' '.repeat(indent)}${ARROWS[row.branch]} `, styles.faint),
    span(row.name, row.selection === 'focused' ? both(color, styles.strong) : color),
  ];
  const marked = marks
    ? [...clip(name, nameWidth - marks.length - 1), span(` ${marks}`, exitStatus ? styles.failure : styles.faint)]
    : clip(name, nameWidth);
  const lit = (cell: StyledLine): StyledLine => (row.selection === 'focused' ? onSelection(cell, styles) : cell);
  return [
    ['name', lit(pad(marked, nameWidth))],
    ['count', lit(count)],
    ['level', lit(level)],
  ];
}

/** Loggers, one a row: name, number of records, whether any mean trouble, and effective level. */
export function Tree({ rows, isCramped = false, only, width, styles }: TreeProps & Setting): ReactElement {
  return (
    <Box flexDirection="column">
      {[...rows.entries()].map(([number, row]) => (
        <Box key={number} height={1}>
          {treeCells(row, width, isCramped, styles).map(
            ([column, cell]) => (only ?? column) === column && <StyledRow key={column} line={cell} />,
          )}
        </Box>
      ))}
    </Box>
  );
}
