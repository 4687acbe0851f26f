import { OFF } from '../../record/levels.ts';
import { PLAIN } from '../../render/theme.ts';
import { indentOf, isRoomy } from '../panels/tree/tree-panel.ts';
import { clip, type Line, lineWidth, pad, span } from '../text/spans.ts';
import { both, type Look, onSelection } from '../text/styles.ts';
import type { TreeLevel, TreeRowProps } from './chrome-props.ts';

const ARROWS = { open: '▾', closed: '▸', leaf: ' ' };
const COUNT_WIDTH = 5;
const SHORT_LEVELS = new Map([
  ['WARNING', 'WARN'],
  ['CRITICAL', 'CRIT'],
  ['disabled', 'disab'],
]);

/** A level set in logview is `=DEBUG`, the program's own is `DEBUG`, and an inherited one is `debug`. */
function levelCell({ name, levelno, setBy, isInherited }: TreeLevel, hasRoom: boolean, look: Look): Line {
  const width = hasRoom ? 9 : 6;
  const fitted = (hasRoom ? name : (SHORT_LEVELS.get(name) ?? name)).slice(0, width - 1);
  if (isInherited) return pad([span(` ${fitted.toLowerCase()}`, look.faint)], width);
  if (setBy !== 'logview') return pad([span(` ${fitted}`)], width);
  const color = levelno === OFF || levelno === 0 ? PLAIN : look.level(levelno);
  return pad([span(`=${fitted}`, both(color, look.strong))], width);
}

/** The cells of a row of the tree: name, count with its trouble mark, and level. Together they fill `width`. */
export function treeCells(row: TreeRowProps, width: number, look: Look): Line[] {
  const trouble = { errors: span('●', look.failure), warnings: span('▲', look.warning), none: span(' ') };
  const count = [span(`${row.count.padStart(COUNT_WIDTH)} `, look.faint), trouble[row.trouble ?? 'none'], span(' ')];
  const level = levelCell(row.level, isRoomy(width), look);
  const marks = (row.hasHandlers ? '→' : '') + (row.propagates ? '' : '⊘');
  const nameWidth = Math.max(0, width - lineWidth(count) - lineWidth(level));
  const indent = Math.max(0, Math.min(indentOf(row.depth, width), nameWidth - 9));
  const color = row.isMuted ? look.faint : look.logger(row.colorKey);
  const name = [
    row.selection ? span('▌', row.selection === 'focused' ? look.accent : look.border) : span(' '),
    span(`${' '.repeat(indent)}${ARROWS[row.branch]} `, look.faint),
    span(row.name, row.selection === 'focused' ? both(color, look.strong) : color),
  ];
  const marked = marks
    ? [...clip(name, nameWidth - marks.length - 1), span(` ${marks}`, look.faint)]
    : clip(name, nameWidth);
  const cells = [pad(marked, nameWidth), count, level];
  return row.selection === 'focused' ? cells.map((cell) => onSelection(cell, look)) : cells;
}
