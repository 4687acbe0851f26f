import type { FoldRun } from '../../../analyse/fold-run.ts';
import { Misses } from '../../../analyse/misses.ts';
import { soughtBy } from '../../../filter/describe-query.ts';
import { type Filters, NO_FILTERS } from '../../../filter/filters.ts';
import { thresholdName } from '../../../filter/level-spec.ts';
import { understandQuery } from '../../../filter/query.ts';
import { OFF } from '../../../record/levels.ts';
import { ROOT_NAME } from '../../../record/logger-table.ts';
import { formatTime } from '../../../render/clock.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { lineWidth, type StyledLine, span, toAnsi, wrap } from '../../../render/spans.ts';
import { runOver } from '../../../store/kept-folds.ts';
import { rememberLast } from '../../remember-last.ts';
import type { ViewerState } from '../../state.ts';
import type { Contents, Drawing, Screen } from '../panel.ts';

/** A filter that hides records, and the key that undoes it. */
type Culprit = readonly [filter: string, key: string, undoing: string];

const LONGEST_QUOTE = 120;

function quoted(text: string): string {
  return harmlessLine(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

function culpritsOf(state: ViewerState, { store, selection, parser }: Screen): Culprit[] {
  const { query, since, until, subtrees, levels, mutes } = state.filters;
  const cleared: Culprit = ['Everything before Ctrl-L is hidden.', 'Ctrl-L', 'brings it back'];
  if (state.hiddenBefore >= store.end) return [cleared];
  const culprits: Culprit[] = [];
  if (selection.hasSearched) {
    if (query)
      culprits.push([
        `Nothing matches the filter ${quoted(query)}`,
        'Esc',
        state.overlay === 'filter' ? 'drops it' : 'clears it',
      ]);
    // Beside a text filter they may hide nothing, so they are not blamed.
    if (since !== null || until !== null) {
      const range = query ? 'Only the time range is searched.' : 'The time range hides records.';
      culprits.push([range, 'X', 'clears every filter']);
    }
    if (mutes.length > 0)
      culprits.push([`Muted patterns ${query ? 'are not searched' : 'hide records'}.`, 'U', 'undoes the last mute']);
  } else {
    if (subtrees.length > 0) {
      culprits.push([
        `Only ${quoted(subtrees.join(', '))} is shown.`,
        'Enter',
        'on it in the tree shows everything again',
      ]);
    }
    for (const [name, level] of [...levels].filter(([, each]) => each > 0).slice(-3)) {
      const where = name === ROOT_NAME && state.focus === 'log' ? '' : 'on it in the tree ';
      const threshold = thresholdName(level, parser.levelNames);
      const filter = level === OFF ? `${quoted(name)} is off.` : `The level of ${quoted(name)} is ${threshold}.`;
      culprits.push([filter, '0', `${where}takes that setting away`]);
    }
  }
  return state.hiddenBefore > 0 ? [...culprits, cleared] : culprits;
}

const createMisses = ({ selection, parser }: Contents): ((filters: Filters) => FoldRun<Misses>) =>
  rememberLast((filters: Filters) => {
    const misses = new Misses(parser, soughtBy(understandQuery(filters.query, parser.levelNames), filters));
    return runOver(misses, selection, { filters: NO_FILTERS, from: 0 });
  });

/** Null unless the filters have turned out to hide everything, and the log itself may be the reason. */
function missesOf({ filters }: ViewerState, contents: Contents): FoldRun<Misses> | null {
  const { shown, progress } = contents.selection.totals();
  const run = shown === 0 && progress === 1 ? contents.keep(createMisses)(filters) : null;
  return run?.fold.isSettled ? null : run;
}

export function seekMisses(state: ViewerState, contents: Contents, milliseconds: number): boolean {
  return missesOf(state, contents)?.work(milliseconds) ?? true;
}

function paragraphs(state: ViewerState, screen: Screen): StyledLine[] {
  const { styles } = screen;
  const total = screen.store.recordCount;
  if (total === 0) {
    // Indented advice is something to type.
    return screen.input.advice.map((text) => [
      span(harmlessLine(text), text.startsWith(' ') ? styles.accent : undefined),
    ]);
  }
  if (screen.selection.isSearching) return [[span('Searching…', styles.faint)]];
  const heading = total === 1 ? 'The only record is hidden' : `All ${exactCount(total)} records are hidden`;
  const reasons = culpritsOf(state, screen).flatMap(([filter, key, undoing]): StyledLine[] => [
    [],
    [span(filter)],
    [span(key, styles.accent), span(` ${undoing}`, styles.faint)],
  ]);
  const run = missesOf(state, screen);
  const misses = run?.isDone ? run.fold.messages((time) => formatTime(time, 'full', screen.options.utc)) : [];
  const causes = misses.flatMap((text): StyledLine[] => [[], [span(harmlessLine(text), styles.warning)]]);
  return [[span(heading, styles.strong)], ...causes, ...reasons];
}

/** Advice has lines of code to copy. While the tree is only its root, they go under it rather than wrap beside it. */
export function adviceNeedsWholeWidth({ layout: { columns, treeWidth }, store, parser, input }: Screen): boolean {
  const isBare = treeWidth > 0 && store.end === 0 && parser.loggers.size === 1;
  return isBare && input.advice.some((line) => line.length > columns - treeWidth);
}

/** Says why the log pane is empty and what to do about it, in the middle of the pane. */
export function drawEmptyPane(state: ViewerState, screen: Screen): Drawing {
  const { columns, treeWidth, paneRows } = screen.layout;
  const [column, row] = adviceNeedsWholeWidth(screen) ? [0, 1] : [treeWidth, 0];
  const [width, height] = [columns - column, paneRows - row];
  const wrapped = paragraphs(state, screen).flatMap((line) => wrap(line, width));
  const lines = wrapped.length > height ? wrapped.filter((line) => lineWidth(line) > 0) : wrapped;
  const margin = span(' '.repeat(Math.max(0, Math.ceil((width - Math.max(0, ...lines.map(lineWidth))) / 2))));
  const above = Array.from({ length: Math.max(0, Math.floor((height - lines.length) * 0.4)) }, (): StyledLine => []);
  const rows = [...above, ...lines.map((line) => [margin, ...line])].slice(0, height).map((line) => toAnsi(line));
  return { rows, column, row };
}
