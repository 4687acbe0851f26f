import { ANY_WORDS, VALUE } from '../../../filter/pattern/message-shape.ts';
import type { Micros } from '../../../record/log-record.ts';
import { sparkline } from '../../../render/charts.ts';
import { formatTime } from '../../../render/clock.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import { shortName } from '../../../render/short-name.ts';
import { clip, pad, type StyledLine, span, toAnsi, wrap } from '../../../render/spans.ts';
import { PLAIN, type Style } from '../../../render/theme.ts';
import type { ViewerState } from '../../state.ts';
import type { Styles } from '../../text/styles.ts';
import { counted, progressOf, titleRow } from '../counted-list.ts';
import { paneRow } from '../log/log-rows.ts';
import type { Drawing, Screen } from '../panel.ts';
import { PATTERNS, type PatternList, type PatternRow, patternListOf } from './pattern-list.ts';

export const HEAD_ROWS = 2;
const FOOT_ROWS = 3;
const FOOT_FROM_ROWS = 12;

/** A width of zero leaves a column out. */
type PatternColumns = Readonly<Record<'count' | 'level' | 'logger' | 'chart', number>>;

export function listHeight({ layout: { paneRows } }: Screen): number {
  return Math.max(1, paneRows - HEAD_ROWS - (paneRows >= FOOT_FROM_ROWS ? FOOT_ROWS : 0));
}

function loggerOf({ pattern }: PatternRow): string {
  const [name = null, ...others] = pattern?.loggers ?? [];
  return harmlessLine((name ?? (others.length > 0 ? 'root' : '')).slice(-200));
}

function columnsOf({ rows }: PatternList, width: number): PatternColumns {
  const widest = (widthOf: (row: PatternRow) => number): number => Math.max(0, ...rows.map(widthOf));
  const level = widest(({ pattern }) => pattern?.occurrences.level?.length ?? 0);
  const logger = widest((row) => loggerOf(row).length + (row.pattern?.loggers[1] === undefined ? 0 : 4));
  return {
    count: Math.max(exactCount(rows[0]?.pattern?.occurrences.count ?? 0).length + 1, 6),
    level: level && width >= 50 ? Math.min(Math.max(level, 5), width >= 100 ? 8 : 5) : 0,
    logger: logger && width >= 70 ? Math.min(Math.max(logger, 6), Math.floor(width / 6)) : 0,
    chart: width >= 60 ? Math.min(Math.floor(width / 6), 32) : 0,
  };
}

function cell(text: string, width: number, style: Style): StyledLine {
  return width === 0 ? [] : pad(clip([span(text, style)], width, span(text[width - 1] ?? '', style)), width + 2);
}

function patternSpans(text: string, style: Style, styles: Styles): StyledLine {
  return harmlessLine(text)
    .split(/(<\*\*?>)/)
    .map((part) => span(part, part === VALUE || part === ANY_WORDS ? styles.faint : style));
}

function rowLine(row: PatternRow, { run }: PatternList, columns: PatternColumns, styles: Styles): StyledLine {
  const { text, pattern, isMuted } = row;
  const { count = null, level = null, countedLevel = 0 } = pattern?.occurrences ?? {};
  const others = pattern && pattern.loggers.length > 1 ? ` +${pattern.loggers.length - 1}` : '';
  const logger = shortName(loggerOf(row), Math.max(1, columns.logger - others.length)) + others;
  const chart = pattern && columns.chart > 0 ? sparkline(run.fold.chartOf(pattern, columns.chart)) : '';
  const message = styles.message(countedLevel);
  const line = [
    span(
      `${(count === null ? '' : (run.fold.uncounted > 0 ? '≥' : '') + exactCount(count)).padStart(columns.count)}  `,
    ),
    ...cell(
      harmlessLine(level ?? '').replace(/^(WARN|CRIT)\w+/, columns.level > 5 ? '$&' : '$1'),
      columns.level,
      styles.level(countedLevel),
    ),
    ...cell(logger, columns.logger, styles.logger(loggerOf(row))),
    ...cell(chart, columns.chart, message === PLAIN ? styles.accent : message),
  ];
  if (!isMuted) return [...line, ...patternSpans(text || '(no message)', message, styles)];
  const faint = line.map((piece) => span(piece.text, styles.faint));
  return [...faint, span('muted ', styles.accent), span(harmlessLine(text), styles.faint)];
}

function footLines({ pattern }: PatternRow, { options, styles, layout }: Screen): string[] {
  if (!pattern) return [];
  const { first, last, example } = pattern.occurrences;
  const when = ({ time, line }: typeof first): string =>
    time === null ? `line ${exactCount(line)}` : formatTime(time, 'full', options.utc).slice(0, 19);
  const title = [
    span(' first ', styles.faint),
    span(when(first)),
    span('  last ', styles.faint),
    span(`${when(last)} `),
  ];
  const lines = wrap([span(harmlessLine(example))], layout.columns - 2).slice(0, FOOT_ROWS - 1);
  return [titleRow(title, [], layout.columns, styles), ...lines.map((line) => toAnsi([span(' '), ...line]))];
}

function titleOf(state: ViewerState, { run, rows, newSince }: PatternList, { options, styles }: Screen): StyledLine {
  const time = (micros: Micros): string => formatTime(micros, 'full', options.utc).slice(0, 19);
  const { span: covered, records, uncounted } = run.fold;
  const patterns = counted(rows.filter(({ pattern }) => pattern).length, 'pattern');
  const title =
    newSince === null ? `${patterns} in ${counted(records, 'record')}` : `${patterns} new since ${time(newSince)}`;
  const warnings = [
    uncounted > 0 && `estimates: ${counted(uncounted, 'rare record')} left out`,
    PATTERNS.of(state).newSince !== null && !covered && records > 0 && 'no record states a time',
    newSince !== null && covered && newSince <= covered.start && 'no shown record is older',
  ];
  return [
    span(` ${title} `, styles.strong),
    ...warnings.flatMap((text) => (text ? [span(`(${text}) `, styles.warning)] : [])),
  ];
}

export function drawPatterns(state: ViewerState, screen: Screen): Drawing {
  const { styles, layout } = screen;
  const list = patternListOf(state, screen);
  const title = titleRow(titleOf(state, list, screen), progressOf(list.run, styles), layout.columns, styles);
  if (list.rows.length === 0) {
    const reason = list.newSince === null ? 'No record is shown.' : 'Nothing is new: n changes the time.';
    return { rows: [title, '', list.run.isDone ? toAnsi(clip([span(`  ${reason}`)], layout.columns)) : ''] };
  }
  const columns = columnsOf(list, layout.columns);
  const head = [
    span(`${'count'.padStart(columns.count)}  `, styles.faint),
    ...cell('level', columns.level, styles.faint),
    ...cell('logger', columns.logger, styles.faint),
    ...cell(list.run.fold.span ? 'over time' : 'in order', columns.chart, styles.faint),
    span('pattern', styles.faint),
  ];
  const { top } = PATTERNS.of(state);
  const height = listHeight(screen);
  const rows = Array.from({ length: height }, (_, index) => {
    const row = list.rows[top + index];
    const selection = top + index === list.selected ? 'filled' : 'none';
    return row ? paneRow(rowLine(row, list, columns, styles), selection, layout.columns, styles) : '';
  });
  const all = [
    title,
    paneRow(head, 'none', layout.columns, styles),
    ...rows,
    ...footLines(list.rows[list.selected]!, screen),
  ];
  return { rows: all.slice(0, layout.paneRows) };
}
