import { startsWith } from '../ascii.ts';
import type { DialectContext, Shape } from '../dialect.ts';
import { JAVA_UTIL_LOGGING, JavaUtilLoggingShape } from '../formats/java-util-logging.ts';
import { layoutOfTemplate } from '../formats/template.ts';
import { TEMPLATES } from '../formats/templates.ts';
import { compileDateFormat } from '../time/date-format.ts';
import { WordTrie } from '../word-trie.ts';
import { layoutOfFormat } from './format-layout.ts';
import type { RepeatedHeader } from './header-memo.ts';
import { type Layout, Op } from './layout.ts';
import { LayoutMatcher } from './layout-matcher.ts';
import { LayoutShape } from './layout-shape.ts';

/** Leaves most shape ids to the other dialects, whatever the input. */
const MAX_LAYOUTS = 20_000;

export interface Entry {
  readonly layout: Layout;
  readonly shape: number;
}

export interface UserFormat extends Entry {
  readonly format: string;
  hasMatched: boolean;
}

/** The layouts of one run, each with the id of the shape that decodes it. */
export class LayoutCatalog {
  readonly matcher: LayoutMatcher;
  /** One for all sources, each under a root of its own. */
  readonly repeatedHeaders = new WordTrie<RepeatedHeader>();
  readonly formats: readonly UserFormat[];
  private compiledTemplates: readonly Layout[] | undefined;
  private openers: readonly string[] | undefined;
  private readonly entries = new Map<string, Entry>();

  constructor(readonly context: DialectContext) {
    const { levelNames, dateFormats, formats } = context.options;
    this.matcher = new LayoutMatcher(levelNames, dateFormats.map(compileDateFormat));
    this.formats = formats.map((format) => ({ ...this.entryOf(layoutOfFormat(format))!, format, hasMatched: false }));
  }

  /** Compiled on first use, which a stream of JSON never comes to. */
  get templates(): readonly Layout[] {
    this.compiledTemplates ??= [...TEMPLATES.map(layoutOfTemplate), JAVA_UTIL_LOGGING];
    return this.compiledTemplates;
  }

  /** Whether a line opens with a template's own word, such as the `fail` of .NET, which is no level elsewhere. */
  opensTemplate(bytes: Buffer, start: number, end: number): boolean {
    this.openers ??= [
      ...new Set(this.templates.map(({ steps }) => (steps[0]!.op === Op.Literal ? steps[0]!.text : ''))),
    ].filter((text) => text.length > 1);
    for (const text of this.openers) if (startsWith(bytes, start, end, text)) return true;
    return false;
  }

  /** Null when there is no room for another layout. */
  entryOf(layout: Layout): Entry | null {
    const known = this.entries.get(layout.key);
    if (known !== undefined || this.entries.size >= MAX_LAYOUTS) return known ?? null;
    const shape = this.context.shapeId(`text ${layout.key}`, () => this.createShape(layout));
    if (shape === null) return null;
    this.entries.set(layout.key, { layout, shape });
    return this.entries.get(layout.key)!;
  }

  private createShape(layout: Layout): Shape {
    const shape = new LayoutShape(layout, this.matcher);
    return layout === JAVA_UTIL_LOGGING ? new JavaUtilLoggingShape(shape, this.matcher.levelNames) : shape;
  }
}
