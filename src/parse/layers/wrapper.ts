import type { FieldValue } from '../../record/log-record.ts';
import type { Line } from '../line.ts';

/** What a wrapper said about the line inside it. */
export interface Envelope {
  readonly fields: ReadonlyArray<readonly [string, FieldValue]>;
  /** Lines with different origins come from different writers, and never continue each other. */
  readonly origin?: string;
  /** What marks the origin's rows. */
  readonly label?: string;
  readonly time?: string;
  /** The text goes on in the origin's next line. */
  readonly isPartial?: boolean;
}

/** Something that another program puts around each line of a log. */
export interface Wrapper {
  /** Every byte that a wrapped line can start with. */
  readonly firstByte: RegExp;
  /** If the line is wrapped so, narrows its text to what is inside. `isPrefix` judges a name that might be anything. */
  peel(line: Line, isPrefix: PrefixJudge): Envelope | null;
}

/** Whether `name`, with a bar in this column and `rest` after it, is a container's name rather than part of a layout. */
export type PrefixJudge = (name: string, column: number, rest: string) => boolean;
