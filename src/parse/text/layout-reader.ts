import { ROOT } from '../../record/logger-table.ts';
import type { Head, HeadReader } from '../dialect.ts';
import { isUpperCase } from '../time/byte-runs.ts';
import { LayoutInference } from './infer-layout.ts';
import { Op } from './layout.ts';
import type { Entry, LayoutCatalog } from './layout-catalog.ts';
import type { LayoutMatcher } from './layout-matcher.ts';
import { hasCapitalLevel, mayBeHead, outlineOf, PLAIN_OUTLINE } from './line-hints.ts';
import { SourceMemory } from './source-memory.ts';

/** A layout is trusted once inference has arrived at it this often. Until then, each line can still correct it. */
const VERDICTS_TO_TRUST = 48;
/** An odd start of a message is trusted once inference has left it in the message this often. */
const VERDICTS_PER_OUTLINE = 4;
const MAX_TRUSTED = 24;
const MAX_OUTLINES = 1024;
const MAX_CANDIDATES = 1024;

/** A layout that is tried without inference. */
interface Trusted extends Entry {
  /** How often inference has agreed with it, by the outline of the message. Null if it needs no second opinion. */
  readonly outlines: Map<number, number> | null;
  /** The step of a last word that only a space parts from the message, or -1. */
  readonly openWord: number;
}

/** Finds the heads among one source's lines: by the user's formats, by layouts that it trusts, or by inference. */
export class LayoutReader implements HeadReader {
  /** The layout of the last head. */
  last: Entry | null = null;
  private readonly matcher: LayoutMatcher;
  readonly memory = new SourceMemory();
  private readonly inference: LayoutInference;
  /** The richest first, so that a loose layout does not swallow their lines. */
  private trusted: Trusted[] = [];
  private linesWithoutHint = 0;
  private readonly verdicts = new Map<Entry, number>();

  constructor(private readonly catalog: LayoutCatalog) {
    this.matcher = catalog.matcher;
    this.inference = new LayoutInference(this.matcher, this.memory);
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    return (
      this.scanFormats(bytes, start, end, head) ||
      this.scanTrusted(bytes, start, end, head) ||
      this.scanAfresh(bytes, start, end, head)
    );
  }

  scanFormats(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { formats } = this.catalog;
    for (let index = 0; index < formats.length; index++) {
      const format = formats[index]!;
      if (!this.matcher.match(format.layout, bytes, start, end)) continue;
      format.hasMatched = true;
      this.memory.noteForeignHead();
      return this.fill(format, bytes, head);
    }
    return false;
  }

  scanTrusted(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { trusted, matcher } = this;
    for (let index = 0; index < trusted.length; index++) {
      const entry = trusted[index]!;
      if (!matcher.match(entry.layout, bytes, start, end)) continue;
      return (entry.outlines === null || this.isBeyondDoubt(entry, bytes, end)) && this.fill(entry, bytes, head);
    }
    return false;
  }

  scanAfresh(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { catalog, matcher, memory } = this;
    const isPromising = mayBeHead(matcher.levels, bytes, start, end) || catalog.opensTemplate(bytes, start, end);
    if (!isPromising && !this.readsBareNames()) return false;
    const template = catalog.templates.find((layout) => matcher.match(layout, bytes, start, end));
    const layout = template ?? this.inference.infer(bytes, start, end);
    const entry = layout && catalog.entryOf(layout);
    if (!entry) return false;
    if (template) memory.noteForeignHead();
    this.count(entry, template !== undefined, bytes, start, end);
    return matcher.match(entry.layout, bytes, start, end) && this.fill(entry, bytes, head);
  }

  /** A source's first lines, and those of one whose heads have only names, are worth inference without a hint. */
  private readsBareNames(): boolean {
    const { heads, isAnchored } = this.memory;
    return !isAnchored && this.linesWithoutHint++ < 20 + heads * 4;
  }

  /** The outline of the message under the layout that has just matched, with what else would make it suspect. */
  private suspicionOf({ layout, openWord }: Trusted, bytes: Buffer, end: number): number {
    const { matcher } = this;
    const outline = outlineOf(bytes, matcher.messageStart, end);
    if (openWord !== -1 && isUpperCase(bytes[matcher.starts[openWord]!]!)) return outline ^ 0x1000;
    const mayHideLevel = !layout.hasLevel && hasCapitalLevel(matcher.levels, bytes, matcher.messageStart, end);
    return mayHideLevel ? outline ^ 0x2000 : outline;
  }

  private isBeyondDoubt(entry: Trusted, bytes: Buffer, end: number): boolean {
    const suspicion = this.suspicionOf(entry, bytes, end);
    if (suspicion === PLAIN_OUTLINE) return true;
    return (
      (entry.outlines!.get(suspicion) ?? (entry.outlines!.size < MAX_OUTLINES ? 0 : VERDICTS_PER_OUTLINE)) >=
      VERDICTS_PER_OUTLINE
    );
  }

  private count(entry: Entry, isTemplate: boolean, bytes: Buffer, start: number, end: number): void {
    const doubted = this.trusted.find(({ layout }) => this.matcher.match(layout, bytes, start, end));
    if (doubted?.outlines) {
      const suspicion = this.suspicionOf(doubted, bytes, end);
      const agreed = (doubted.outlines.get(suspicion) ?? 0) + 1;
      doubted.outlines.set(
        suspicion,
        doubted.layout.headerLength >= entry.layout.headerLength &&
          !isTemplate &&
          doubted.layout.loggerStep === entry.layout.loggerStep
          ? agreed
          : -VERDICTS_TO_TRUST,
      );
    }
    if (this.trusted.some(({ shape }) => shape === entry.shape)) return;
    if (this.verdicts.size >= MAX_CANDIDATES) this.verdicts.clear();
    const verdicts = (this.verdicts.get(entry) ?? 0) + 1;
    this.verdicts.set(entry, verdicts);
    if (verdicts >= VERDICTS_TO_TRUST) this.trust(entry, isTemplate);
  }

  private trust(entry: Entry, isTemplate: boolean): void {
    const { steps, headerLength } = entry.layout;
    const endsOpen = steps[headerLength - 1]?.op === Op.Space && steps[headerLength - 2]?.op === Op.Word;
    const newcomer = {
      layout: entry.layout,
      shape: entry.shape,
      outlines: isTemplate ? null : new Map(),
      openWord: endsOpen ? headerLength - 2 : -1,
    };
    const others = this.trusted.length < MAX_TRUSTED ? this.trusted : [];
    const richness = ({ layout, outlines }: Trusted): number => layout.steps.length + (outlines === null ? 1000 : 0);
    this.trusted = [newcomer, ...others].sort((a, b) => richness(b) - richness(a));
  }

  /** Reports the match that has just been made. */
  private fill(entry: Entry, bytes: Buffer, head: Head): true {
    const { matcher } = this;
    const { layout } = entry;
    const { loggerStep } = layout;
    const hasLogger = loggerStep !== -1 && loggerStep < matcher.matchedSteps;
    head.shape = entry.shape;
    head.levelno = this.memory.lastLevelno = matcher.levelno;
    head.logger = hasLogger
      ? this.catalog.context.loggerIdOfBytes(bytes, matcher.starts[loggerStep]!, matcher.loggerEnd(layout, bytes))
      : ROOT;
    this.last = entry;
    return true;
  }
}
