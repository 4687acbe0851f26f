import type { DateOrder } from '../time/resolve-time.ts';

/** What one step of a layout matches. */
export enum Op {
  /** One or more spaces, or the end of the line. With an `arg`, no more than that many. */
  Space,
  /** Any number of spaces. */
  Padding,
  /** The byte `arg`, after any spaces. */
  Mark,
  /** Exactly `text`. */
  Literal,
  /** A run of tabs, after any spaces. */
  Tabs,
  /** A run of bytes outside ASCII, after any spaces: the same dash has other bytes in another encoding. */
  Symbol,
  /** The position is `arg` bytes into the line. */
  Column,
  /** The end of the line, after any spaces. */
  End,
  /** The byte before this position is `arg`. */
  After,
  Time,
  /** Milliseconds after a point, unless the time has taken them already. */
  Millis,
  /** A level's name in the spelling `arg`. */
  Level,
  /** Matches nothing: no level in capitals starts here. */
  NoLevel,
  /** A level's number; with `arg` 1, only a round one up to 50. */
  LevelNumber,
  /** Matches nothing: the layout itself means the level `arg`. */
  FixedLevel,
  /** The spans of Rust's tracing: `request{id=7}:query`. */
  Spans,
  /** An HTTP status, which gives the level if nothing else does. */
  Status,
  Number,
  /** A name, with the joiners `arg`. */
  Word,
  /** One or more of the characters in `text`; with an `arg`, that byte must join some of them. */
  OneOf,
  /** Anything up to `text`, or up to the end of the line if `text` is empty; with `arg` 1, just one word. */
  Until,
  /** Matches nothing: the message starts here, though more steps follow. */
  Message,
  /** `key=value` pairs up to the end of the line, or none. */
  Pairs,
}

/** Roles with a meaning of their own. Any other role is the name of a field. */
export const LOGGER = 'name';
/** `shop.db.query`: a logger and a function joined by a dot. */
export const LOGGER_AND_FUNCTION = 'name.funcName';
export const FILE_AND_FUNCTION = 'filename.funcName';

export function isLoggerRole(role: string | undefined): boolean {
  return role === LOGGER || role === LOGGER_AND_FUNCTION;
}

export interface Step {
  readonly op: Op;
  readonly arg: number;
  /** UTF-8 bytes, one to a character. */
  readonly text: string;
  /** Where the value goes in the record; empty if nowhere. */
  readonly role: string;
}

/** One way of writing a record's first line. Both `scan` and `decode` run it through `LayoutMatcher`. */
export interface Layout {
  /** The same for equal layouts. */
  readonly key: string;
  /** The steps before the message, then those after it. */
  readonly steps: readonly Step[];
  readonly headerLength: number;
  /** The index of the step that holds the logger, or -1. */
  readonly loggerStep: number;
  /** The index of the first step that holds a time, or -1. */
  readonly timeStep: number;
  readonly hasLevel: boolean;
  readonly continuable: boolean;
  /** A line must have the steps after the message. Otherwise they may be on a later line of the message. */
  readonly needsTrailer: boolean;
  readonly dateOrder: DateOrder;
}

export interface LayoutOptions {
  readonly trailer?: readonly Step[];
  readonly continuable?: boolean;
  readonly needsTrailer?: boolean;
}

const LEVEL_OPS = [Op.Level, Op.LevelNumber, Op.FixedLevel, Op.Status];

export function step(op: Op, { arg = 0, text = '', role = '' }: Partial<Omit<Step, 'op'>> = {}): Step {
  return { op, arg, text, role };
}

export function createLayout(header: readonly Step[], options: LayoutOptions = {}): Layout {
  const { trailer = [], continuable = true, needsTrailer = false } = options;
  const steps = [...header, ...trailer];
  const spelt = steps.map(({ op, arg, text, role }) => `${op},${arg},${text},${role}`).join('\n');
  return {
    key: `${header.length} ${continuable} ${needsTrailer}\n${spelt}`,
    steps,
    headerLength: header.length,
    loggerStep: steps.findIndex(({ role }) => isLoggerRole(role)),
    timeStep: steps.findIndex(({ op }) => op === Op.Time),
    hasLevel: steps.some(({ op }) => LEVEL_OPS.includes(op)),
    continuable,
    needsTrailer,
    dateOrder: 'unknown',
  };
}
