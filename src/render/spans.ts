import { ONE_COLUMN_EACH, widthOf } from './text-width.ts';
import { PLAIN, type Style } from './theme.ts';

/** Harmless text without line breaks or tabs, in one style. */
export interface Span {
  readonly text: string;
  readonly style: Style;
}

export type StyledLine = readonly Span[];

// A character with whatever joins it on screen. Intl.Segmenter would be exact, but is quadratic in Node 20.
const CLUSTER =
  /\p{RI}{2}|.(?:\u200d\p{Extended_Pictographic}|[\p{M}\p{Emoji_Modifier}\u1160-\u11ff\u{e0020}-\u{e007f}]|\u200d){0,32}/gsu;
const MAX_REMEMBERED_WIDTHS = 20_000;
const LONGEST_WORD_TO_KEEP = 24;
const MOST_MARKS_A_LINE = 100;

const clusterWidths = new Map<string, number>();

export function span(text: string, style: Style = PLAIN): Span {
  return { text, style };
}

function clusterWidth(cluster: string): number {
  let width = clusterWidths.get(cluster);
  if (width === undefined) {
    if (clusterWidths.size >= MAX_REMEMBERED_WIDTHS) clusterWidths.clear();
    width = widthOf(cluster);
    clusterWidths.set(cluster, width);
  }
  return width;
}

/** The longest start of `text` that fits into `columns`: its length, and its width. */
function fit(text: string, columns: number): { length: number; width: number } {
  // One more than fits, in case that is a mark that joins the last.
  const start = text.slice(0, columns + 1);
  if (ONE_COLUMN_EACH.test(start))
    return { length: Math.min(text.length, columns), width: Math.min(text.length, columns) };
  let [length, width] = [0, 0];
  for (const [cluster] of text.matchAll(CLUSTER)) {
    const next = width + clusterWidth(cluster);
    if (next > columns) break;
    length += cluster.length;
    width = next;
  }
  return { length, width };
}

export function lineWidth(line: StyledLine): number {
  return line.reduce((sum, { text }) => sum + fit(text, Number.POSITIVE_INFINITY).width, 0);
}

export function textOfLine(line: StyledLine): string {
  return line.map(({ text }) => text).join('');
}

/** Cuts a line at an offset in its text. */
function cutAt(line: StyledLine, offset: number): [Span[], Span[]] {
  const [head, rest]: [Span[], Span[]] = [[], []];
  for (const piece of line) {
    const { text, style } = piece;
    if (offset >= text.length) head.push(piece);
    else if (offset <= 0) rest.push(piece);
    else {
      head.push({ text: text.slice(0, offset), style });
      rest.push({ text: text.slice(offset), style });
    }
    offset -= text.length;
  }
  return [head, rest];
}

/** How much of a line's text fits into `columns`. */
function fittingLength(line: StyledLine, columns: number): number {
  let total = 0;
  for (const { text } of line) {
    const { length, width } = fit(text, columns);
    total += length;
    columns -= width;
    if (length < text.length) break;
  }
  return total;
}

/** At most `columns` of a line. A mark in the last one says that there is more. */
export function clip(line: StyledLine, columns: number, more: Span = span('…')): StyledLine {
  if (columns <= 0) return [];
  if (cutAt(line, fittingLength(line, columns))[1].length === 0) return line;
  return [...cutAt(line, fittingLength(line, columns - 1))[0], more];
}

/** A line without its first columns. Half of a wide character leaves a space. */
export function skipColumns(line: StyledLine, columns: number): StyledLine {
  if (columns === 0) return line;
  const [head, rest] = cutAt(line, fittingLength(line, columns));
  if (rest.length === 0 || lineWidth(head) === columns) return rest;
  return [span(' '), ...cutAt(rest, fittingLength(rest, 2))[1]];
}

export function pad(line: StyledLine, columns: number): StyledLine {
  return [...line, span(' '.repeat(Math.max(0, columns - lineWidth(line))))];
}

/** Breaks a line into rows, between words where it can. Rows after the first are indented. */
export function wrap(line: StyledLine, columns: number, indent = 0): StyledLine[] {
  const margin = Math.max(0, Math.min(indent, columns - 8));
  const rows: StyledLine[] = [];
  for (let rest = line; rows.length === 0 || rest.length > 0; ) {
    const room = Math.max(2, rows.length === 0 ? columns : columns - margin);
    const length = Math.max(1, fittingLength(rest, room));
    const [fitting, beyond] = cutAt(rest, length);
    const afterSpace = textOfLine(fitting).lastIndexOf(' ') + 1;
    const splitsWord = beyond.length > 0 && !beyond[0]!.text.startsWith(' ');
    const keepsWord = splitsWord && afterSpace > Math.max(length - LONGEST_WORD_TO_KEEP, length / 2);
    const [row, next] = keepsWord ? cutAt(rest, afterSpace) : [fitting, beyond];
    rows.push(rows.length === 0 ? row : [span(' '.repeat(margin)), ...row]);
    rest = next[0]?.text.startsWith(' ') ? cutAt(next, 1)[1] : next;
  }
  return rows;
}

/** Gives ranges of a line's text, in order, another style. */
export function restyle(line: StyledLine, ranges: ReadonlyArray<readonly [number, number]>, style: Style): StyledLine {
  const done: Span[] = [];
  let [rest, offset] = [line, 0];
  for (const [start, end] of ranges) {
    const [before, from] = cutAt(rest, start - offset);
    const [inside, after] = cutAt(from, end - start);
    done.push(...before, span(textOfLine(inside), style));
    [rest, offset] = [after, end];
  }
  return [...done, ...rest];
}

/** Gives another style to some of a line's text. */
export type Marker = (line: StyledLine) => StyledLine;

export type FindRanges = (text: string) => ReadonlyArray<readonly [number, number]>;

/** Marks what each finder finds, in the styles taken in turn. Where they overlap, a later one wins. */
export function markerFor(finders: readonly FindRanges[], styles: readonly Style[]): Marker {
  return (line) => {
    const text = finders.length > 0 ? textOfLine(line) : '';
    return finders.reduce(
      (marked, find, index) => restyle(marked, find(text).slice(0, MOST_MARKS_A_LINE), styles[index % styles.length]!),
      line,
    );
  };
}

/** The line as the terminal takes it, on a background that outlasts the styles within. */
export function toAnsi(line: StyledLine, background: Style = PLAIN): string {
  let codes = background.open;
  for (const { text, style } of line) codes += style.open ? style.open + text + style.close + background.open : text;
  return codes + background.close;
}

export function joinLines(lines: readonly StyledLine[], separator: Span): StyledLine {
  return lines.flatMap((line, index) => (index > 0 ? [separator, ...line] : line));
}

export function expandTabs(text: string): string {
  return text.replaceAll('\t', '    ');
}
