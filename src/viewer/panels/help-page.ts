import { KEY_TABLE } from '../keys.ts';
import { clip, type Line, pad, span } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';

const LABEL_WIDTH = 10;
const COLUMN_WIDTH = 38;
export const HELP_WIDTH = 2 * COLUMN_WIDTH;

const QUERY_EXAMPLES: ReadonlyArray<readonly [string, string]> = [
  ['timeout "timed out"', 'text anywhere; a capital makes case matter'],
  ['/re?try \\d+/', 'a regular expression'],
  ['-health', 'not; "or" and parentheses group'],
  ['level>=warn logger:db', 'level; subtree'],
  ['status=500 ms>250', 'fields, also with != < and ~ (contains)'],
];
const TREE_MARKS: ReadonlyArray<readonly [string, string]> = [
  ['▲ ●', 'has warnings, has errors'],
  ['=DEBUG debug', 'a level set in logview, an inherited one'],
  ['DEBUG', "the attached program's own level"],
  ['→ ⊘', 'has handlers, propagate: false'],
];

function section(
  title: string,
  rows: ReadonlyArray<readonly [string, string]>,
  labelWidth: number,
  look: Look,
): Line[] {
  const lines = rows.map(([label, help]) => [...pad([span(label, look.accent)], labelWidth), span(help)]);
  return [[span(title, look.strong)], ...lines];
}

/** The keys, in two columns where there is room, then the filter language and the marks of the tree. */
export function helpLines(width: number, height: number, look: Look): Line[] {
  const keys = KEY_TABLE.map(([title, rows]) =>
    section(
      title,
      rows.map(({ label, help }) => [label, help]),
      LABEL_WIDTH,
      look,
    ),
  );
  const halves = width >= HELP_WIDTH ? [keys.slice(0, keys.length / 2), keys.slice(keys.length / 2)] : [keys];
  // Blank lines go first when the keys would not fit on one screen with them.
  const isRoomy = halves.every((half) => half.flat().length + half.length - 1 <= height);
  const [left = [], right = []] = halves.map((half) =>
    half.flatMap((lines, index) => (index > 0 && isRoomy ? [[], ...lines] : lines)),
  );
  const lines = Array.from(
    { length: Math.max(left.length, right.length) },
    (_, row): Line => [...pad(left[row] ?? [], COLUMN_WIDTH), ...(right[row] ?? [])],
  );
  const reference = [
    [],
    ...section('After /', QUERY_EXAMPLES, 23, look),
    [],
    ...section('In the tree', TREE_MARKS, 23, look),
  ];
  return [...lines, ...reference].map((line) => clip(line, width));
}
