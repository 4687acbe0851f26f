import { type FormatPart, type Placeholder, splitFormat } from '../../python/format-string.ts';
import { COLON } from '../ascii.ts';
import { literalSteps } from '../layout/format-layout.ts';
import { createLayout, type Layout, Op, type Step, step } from '../layout/layout.ts';
import { ANY_SPELLING, CAPITALS, EVEN_UNKNOWN, LOWER_CASE, ONE_LETTER } from '../layout/level-words.ts';
import { JOIN_COLONS, JOIN_DASH } from '../layout/words.ts';

/** A record's text, then its level's number, logger and message, and any fields worth checking. */
export type FormatSample = [
  text: string,
  levelno: number | null,
  logger: string | null,
  message: string,
  fields?: object,
];

/**
 * A layout that inference would misread, written out. In `header` and `trailer`, `{role}` is text up to the next
 * literal, `{role:type}` has one of the types below, and `{:type}` goes nowhere. Spaces stretch.
 */
export interface KnownFormat {
  readonly name: string;
  readonly header: string;
  /** What may follow the message. */
  readonly trailer?: string;
  /** The level, where the layout's own words or signs give it. */
  readonly levelno?: number;
  readonly continuable?: boolean;
  /** Ordinary words could fit it by chance, so most lines that open alike must. */
  readonly isDoubtful?: boolean;
  /** The level opens the next line. */
  readonly hasLevelBelow?: boolean;
  readonly samples: readonly FormatSample[];
}

const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const DIGITS = '0123456789';

const TYPES: Readonly<Record<string, (role: string) => Step>> = {
  time: () => step(Op.Time),
  LEVEL: () => step(Op.Level, { arg: CAPITALS | EVEN_UNKNOWN }),
  level: () => step(Op.Level, { arg: LOWER_CASE }),
  anyLevel: () => step(Op.Level, { arg: ANY_SPELLING | EVEN_UNKNOWN }),
  noLevel: () => step(Op.NoLevel),
  letter: () => step(Op.Level, { arg: ONE_LETTER }),
  status: (role) => step(Op.Status, { role }),
  spans: (role) => step(Op.Spans, { role }),
  number: (role) => step(Op.Number, { role }),
  word: (role) => step(Op.Word, { arg: JOIN_DASH | JOIN_COLONS, role }),
  capitals: (role) => step(Op.OneOf, { text: LOWER.toUpperCase(), role }),
  address: (role) => step(Op.OneOf, { text: `${DIGITS}.:${LOWER}-_,`, role }),
  namespace: (role) => step(Op.OneOf, { arg: COLON, text: `${LOWER}:-_${DIGITS}`, role }),
  message: () => step(Op.Message),
  twoSpaces: () => step(Op.Literal, { text: '  ' }),
  padding: () => step(Op.Padding),
  pairs: () => step(Op.Pairs),
  end: () => step(Op.End),
};

function placeholderStep({ name, spec }: Placeholder, next: FormatPart | undefined): Step {
  const role = name === '_' ? '' : name;
  if (name === 'after') return step(Op.After, { arg: spec.charCodeAt(0) });
  const create = TYPES[spec];
  if (create) return create(role);
  const stop = typeof next === 'string' ? next.replace(/(?<=.) .*/, (rest) => (next[0] === ':' ? rest[0]! : '')) : ' ';
  return step(Op.Until, { arg: Number(spec === 'token'), text: stop[0] === ' ' ? ' ' : stop, role });
}

function stepsOf(template: string): Step[] {
  const parts = splitFormat(template.replaceAll('{:', '{_:'), '{');
  return parts.flatMap((part, index) => {
    if (typeof part === 'string') return literalSteps(part);
    const [value, next] = [placeholderStep(part, parts[index + 1]), parts[index + 1]];
    // Such a value ends before its padding, which a word, unlike a mark, does not skip.
    return value.op === Op.Until && typeof next === 'string' && /^\w/.test(next) ? [value, step(Op.Padding)] : [value];
  });
}

export function layoutOfTemplate({ header, trailer, levelno, continuable }: KnownFormat): Layout {
  const fixed = levelno === undefined ? [] : [step(Op.FixedLevel, { arg: levelno })];
  const steps = stepsOf(header);
  // A mark would skip an indent.
  if (steps[0]!.op === Op.Mark) steps[0] = step(Op.Literal, { text: header[0] });
  return createLayout([...steps, ...fixed], { trailer: trailer ? stepsOf(trailer) : [], continuable });
}
