import { startsWith } from '../ascii.ts';
import type { DialectContext, Shape } from '../dialect.ts';
import { type KnownFormat, layoutOfTemplate } from '../formats/format-template.ts';
import { KNOWN_FORMATS } from '../formats/known-formats.ts';
import { compileDateFormat } from '../time/date-format.ts';
import { layoutOfFormat } from './format-layout.ts';
import { type Layout, Op } from './layout.ts';
import { LayoutMatcher } from './layout-matcher.ts';
import { LayoutShape } from './layout-shape.ts';
import { withLevelBelow } from './level-below.ts';

/** Leaves most shape ids to the other dialects, whatever the input. */
const MAX_LAYOUTS = 20_000;
export const GIVEN_FORMAT = 'the format that was given';

export interface CatalogEntry {
  readonly layout: Layout;
  readonly shape: number;
}

interface UserFormat extends CatalogEntry {
  readonly format: string;
  hasMatched: boolean;
}

export interface KnownLayout {
  readonly layout: Layout;
  readonly format: KnownFormat;
}

/** The shape of a head in a log of bare lines, each of which is a record. */
export interface LoneShape extends Shape {
  readonly standsAlone: true;
}

function standingAlone(shape: Shape): LoneShape {
  return {
    continuable: true,
    namesLevel: true,
    standsAlone: true,
    describe: () => ['Most lines around it have no header, so only indented lines and stack traces continue it.'],
    decode: (text, record, now) => shape.decode(text, record, now),
  };
}

/** The layouts of one run, each with the id of the shape that decodes it. */
export class LayoutCatalog {
  readonly matcher: LayoutMatcher;
  readonly formats: readonly UserFormat[];
  private compiled: readonly KnownLayout[] | undefined;
  private openers: readonly string[] | undefined;
  private readonly entries = new Map<string, CatalogEntry>();

  constructor(readonly context: DialectContext) {
    const { levelNames, dateFormats, formats } = context.options;
    this.matcher = new LayoutMatcher(levelNames, dateFormats.map(compileDateFormat));
    this.formats = formats.map((format) => ({
      ...this.entryOf(layoutOfFormat(format), GIVEN_FORMAT)!,
      format,
      hasMatched: false,
    }));
  }

  /** Compiled on first use, which a stream of JSON never comes to. */
  get known(): readonly KnownLayout[] {
    this.compiled ??= KNOWN_FORMATS.map((format) => ({ format, layout: layoutOfTemplate(format) }));
    return this.compiled;
  }

  /** Whether a line opens with a known format's own word, such as the `fail` of .NET, which is no level elsewhere. */
  opensKnownFormat(bytes: Buffer, start: number, end: number): boolean {
    this.openers ??= [
      ...new Set(this.known.map(({ layout: { steps } }) => (steps[0]!.op === Op.Literal ? steps[0]!.text : ''))),
    ].filter((text) => text.length > 1);
    for (const text of this.openers) if (startsWith(bytes, start, end, text)) return true;
    return false;
  }

  matchesUserFormat(bytes: Buffer, start: number, end: number): boolean {
    return this.formats.some(({ layout }) => this.matcher.match(layout, bytes, start, end));
  }

  /** `origin` says where the layout is from. Null when there is no room for another. */
  entryOf(layout: Layout, origin: string, habit: '' | 'level below' | 'stands alone' = ''): CatalogEntry | null {
    const key = habit + layout.key;
    const known = this.entries.get(key);
    if (known !== undefined || this.entries.size >= MAX_LAYOUTS) return known ?? null;
    const shape = this.context.shapeId(`text ${key}`, (): Shape => {
      const firstLine = new LayoutShape(layout, this.matcher, origin);
      if (habit === 'level below') return withLevelBelow(firstLine, this.matcher.levelNames);
      return habit === '' ? firstLine : standingAlone(firstLine);
    });
    if (shape === null) return null;
    this.entries.set(key, { layout, shape });
    return this.entries.get(key)!;
  }
}
