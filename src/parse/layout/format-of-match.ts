import { SPACE } from '../ascii.ts';
import { spacesEnd } from '../time/byte-runs.ts';
import { type Layout, Op, type Step } from './layout.ts';
import type { LayoutMatcher } from './layout-matcher.ts';

function attributesOf({ op, role }: Step): string[] {
  if (op === Op.Time) return [role || 'asctime'];
  if (op === Op.Level) return ['levelname'];
  if (op === Op.LevelNumber) return ['levelno'];
  // A value that goes nowhere still changes from line to line.
  if (role === '' && (op === Op.OneOf || op === Op.Until)) return ['other'];
  return role === '' || op === Op.Millis ? [] : role.split('.');
}

/** The `--format` string that reads a line as the layout has just matched it. */
export function formatOfMatch({ steps }: Layout, matcher: LayoutMatcher, line: Buffer): string {
  const { messageStart, messageEnd, matchedSteps, starts, ends } = matcher;
  const values = steps
    .slice(0, matchedSteps)
    .map((step, index) => ({ names: attributesOf(step), start: starts[index]!, end: ends[index]! }))
    .filter(
      ({ names, start, end }) =>
        names.length > 0 && (end > start || names[0] !== 'other') && (start < messageStart || start >= messageEnd),
    );
  values.push({ names: ['message'], start: messageStart, end: messageEnd });
  const literal = (start: number, end: number): string =>
    line.toString('utf8', start, end).replaceAll('%', '%%').replaceAll('\t', '\\t').replace(/ +/g, ' ');
  let [format, position] = ['', 0];
  for (const { names, start, end } of values.sort((a, b) => a.start - b.start)) {
    let padded = start;
    while (padded > position && line[padded - 1] === SPACE) padded--;
    const isRightAligned = padded < start && (padded === 0 || '[(<{'.includes(String.fromCharCode(line[padded - 1]!)));
    const spaces = names[0] === 'message' ? 0 : spacesEnd(line, end, line.length) - end;
    // Spaces before a mark may be all padding, which a longer value would leave out.
    const next = line.toString('latin1', end + spaces, end + spaces + 1);
    const padding = /[\])}]/.test(next) ? spaces : spaces > 1 ? spaces - Number(!/[>:|]/.test(next)) : 0;
    const width = isRightAligned
      ? `${end - padded}`
      : padding > 0 && names.length === 1
        ? `-${end - start + padding}`
        : '';
    // The gap before the message is kept as it is, since any further spaces are the message's own.
    const gap = names[0] === 'message' && !isRightAligned ? ' '.repeat(start - padded) : '';
    format +=
      literal(position, isRightAligned || gap ? padded : start) +
      gap +
      names.map((name) => `%(${name})${width}s`).join('.');
    position = end + (width.startsWith('-') ? padding : 0);
  }
  return format + literal(position, line.length).trimEnd();
}
