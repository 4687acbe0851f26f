import type { FieldValue } from '../../record/log-record.ts';

/** What a carrier said about the line inside it. Its time, level and logger stand in where the record states none. */
export interface Envelope {
  fields(): Iterable<readonly [string, FieldValue]>;
  /** Lines with different origins come from different writers, and never continue each other. */
  readonly origin?: string | undefined;
  /** The writer's name, which marks its rows. */
  readonly label?: string | undefined;
  readonly time?: FieldValue | undefined;
  readonly levelno?: number | undefined;
  readonly logger?: string | undefined;
  /** The text goes on in the origin's next line. */
  readonly isPartial?: boolean;
}

/** The part of a line that is still to be read. */
export interface LineText {
  readonly bytes: Buffer;
  start: number;
  readonly end: number;
  setText(bytes: Buffer, start: number, end: number): void;
  text(): Buffer;
  dropColours(): void;
}

/** A program that puts something around each line of another's log. */
export interface Carrier {
  readonly name: string;
  /** If the line is carried so, narrows its text to what is inside. The answer depends on the line alone. */
  peel(line: LineText): Envelope | null;
  /** The fields that keep its time and its logger when the record has its own. Without one, that is dropped. */
  readonly timeField?: string | undefined;
  readonly loggerField?: string | undefined;
  /** Each line is a message of its own, unless it clearly goes on from the one above. */
  readonly carriesMessages?: boolean | undefined;
  /** The further lines of a message may come without it. */
  readonly spills?: boolean | undefined;
}

/** The carriers that were taken off a line, outermost first. Equal lists are one object. */
export class Layers {
  private readonly deeper = new Map<Carrier, Layers>();

  constructor(readonly carriers: readonly Carrier[]) {}

  with(carrier: Carrier): Layers {
    let layers = this.deeper.get(carrier);
    if (layers === undefined) {
      layers = new Layers([...this.carriers, carrier]);
      this.deeper.set(carrier, layers);
    }
    return layers;
  }
}
