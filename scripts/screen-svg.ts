import type { IBufferCell, Terminal } from '@xterm/headless';

const CELL = { width: 8.4, height: 18 };
const MARGIN = 14;
const FONT = 'font-family="ui-monospace,\'DejaVu Sans Mono\',Menlo,Consolas,monospace" font-size="14"';
const [BACKGROUND, FOREGROUND] = ['#16181d', '#d6d9df'];
const SIXTEEN =
  '#16181d #f0717b #8fce7e #e8c36e #6ba7f2 #c78bec #5fc4cf #d6d9df #6b7280 #ff8e96 #a8e298 #f5d78e #8dbdf8 #d9a8f6 #83d9e2 #ffffff'.split(
    ' ',
  );
// Fonts leave gaps between these, so they are drawn as rectangles: left, top, width and height as shares of the cell.
const SHAPES = new Map<string, readonly [number, number, number, number]>([
  ['│', [0.45, 0, 0.12, 1]],
  ['─', [0, 0.47, 1, 0.06]],
  ['▌', [0, 0, 0.5, 1]],
  ...[...'▁▂▃▄▅▆▇█'].map((bar, index) => [bar, [0, (7 - index) / 8, 1, (index + 1) / 8]] as const),
]);

interface Run {
  readonly column: number;
  readonly ink: string;
  readonly paper: string;
  readonly attributes: string;
  text: string;
  width: number;
}

function paletteColor(index: number): string {
  if (index < 16) return SIXTEEN[index]!;
  const cube = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6).map((level) => level && 55 + 40 * level);
  return `rgb(${index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232))})`;
}

function runOf(cell: IBufferCell, column: number): Run {
  const ink = cell.isFgDefault() ? FOREGROUND : paletteColor(cell.getFgColor());
  const paper = cell.isBgDefault() ? BACKGROUND : paletteColor(cell.getBgColor());
  const attributes = (cell.isBold() ? ' font-weight="bold"' : '') + (cell.isDim() ? ' opacity=".55"' : '');
  const colors = cell.isInverse() ? { ink: paper, paper: ink } : { ink, paper };
  return { column, ...colors, attributes, text: cell.getChars() || ' ', width: cell.getWidth() };
}

/** The cells of a row, with neighbours of one style joined where they are ASCII or the same shape. */
function runsOf(terminal: Terminal, row: number): Run[] {
  const runs: Run[] = [];
  for (let column = 0; column < terminal.cols; column++) {
    const run = runOf(terminal.buffer.active.getLine(row)!.getCell(column)!, column);
    const last = runs.at(-1);
    if (run.width === 0) continue;
    const looksAlike = last?.ink === run.ink && last.paper === run.paper && last.attributes === run.attributes;
    const isSameShape = last?.text[0] === run.text && SHAPES.get(run.text)?.[2] === 1;
    if (looksAlike && (isSameShape || /^[ -~]+$/.test(last.text + run.text))) {
      last.text += run.text;
      last.width += run.width;
    } else runs.push(run);
  }
  return runs;
}

function rectangle(column: number, row: number, columns: number, rows: number, rest: string): string {
  const [x, y] = [MARGIN + column * CELL.width, MARGIN + row * CELL.height].map((value) => +value.toFixed(1));
  const [width, height] = [columns * CELL.width, rows * CELL.height].map((value) => +value.toFixed(1));
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" ${rest}/>`;
}

function drawRun({ column, text, width, ink, paper, attributes }: Run, row: number): string {
  const behind = paper === BACKGROUND ? '' : rectangle(column, row, width, 1, `fill="${paper}"`);
  const paint = `fill="${ink}"${attributes}`;
  const shape = SHAPES.get(text[0]!);
  if (shape) return behind + rectangle(column + shape[0], row + shape[1], width * shape[2], shape[3], paint);
  const shown = text.trim();
  if (shown === '') return behind;
  const x = (MARGIN + (column + text.indexOf(shown)) * CELL.width).toFixed(1);
  const length = ((width - (text.length - shown.length)) * CELL.width).toFixed(1);
  const escaped = shown.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `${behind}<text x="${x}" y="${MARGIN + row * CELL.height + 14}" textLength="${length}" ${paint}>${escaped}</text>`;
}

/** What an emulated terminal shows, as a picture. */
export function screenSvg(terminal: Terminal): string {
  const [width, height] = [
    Math.round(terminal.cols * CELL.width) + 2 * MARGIN,
    terminal.rows * CELL.height + 2 * MARGIN,
  ];
  const rows = Array.from({ length: terminal.rows }, (_, row) =>
    runsOf(terminal, row)
      .map((run) => drawRun(run, row))
      .join(''),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" ${FONT} xml:space="preserve" shape-rendering="crispEdges">`,
    '<title>logview: the logger tree beside the log pane, above a timeline and the status line</title>',
    `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}" shape-rendering="auto"/>`,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
