import { ROOT } from '../../record/logger-table.ts';
import type { Chunk, Head, HeadReader, RunTaker } from '../dialect.ts';
import { LayoutInference } from '../infer/infer-layout.ts';
import { SourceMemory } from '../infer/source-memory.ts';
import { isUpperCase } from '../time/byte-runs.ts';
import { HeaderMemo, isMemorable } from './header-memo.ts';
import { Op } from './layout.ts';
import type { Entry, LayoutCatalog } from './layout-catalog.ts';
import type { LayoutMatcher } from './layout-matcher.ts';
import { hasCapitalLevel, mayBeHead, outlineOf, PLAIN_OUTLINE, skeletonOf } from './line-hints.ts';
import { VerdictTally } from './verdict-tally.ts';

/** A layout is trusted once inference has arrived at it this often. Until then, each line can still correct it. */
const VERDICTS_TO_TRUST = 48;
/** An odd start of a message is trusted once inference has left it in the message this often. */
const VERDICTS_PER_OUTLINE = 4;
/** Lines of one skeleton go without inference once it has refused this many of them. */
const VERDICTS_PER_SKELETON = 8;
const MAX_TRUSTED = 24;

const MAX_CANDIDATES = 1024;

/** A layout that is tried without inference. */
interface Trusted extends Entry {
  /** How often inference has agreed with it, by the outline of the message. Null if it needs no second opinion. */
  readonly outlines: VerdictTally | null;
  /** The step of a last word that only a space parts from the message, or -1. */
  readonly openWord: number;
  readonly isMemorable: boolean;
}

function suspicionOfMessage(bytes: Buffer, start: number, end: number, afterCapitalWord: boolean): number {
  return outlineOf(bytes, start, end) ^ (afterCapitalWord ? 0x1000 : 0);
}

function isBeyondDoubt({ outlines }: Trusted, suspicion: number): boolean {
  return suspicion === PLAIN_OUTLINE || outlines === null || outlines.isSettled(suspicion);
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
  private readonly refusals = new VerdictTally(VERDICTS_PER_SKELETON);
  private linesWithoutHint = 0;
  private readonly verdicts = new Map<Entry, number>();
  private readonly memo: HeaderMemo;

  constructor(private readonly catalog: LayoutCatalog) {
    this.matcher = catalog.matcher;
    this.inference = new LayoutInference(this.matcher, this.memory);
    this.memo = new HeaderMemo(catalog.repeatedHeaders, (header, bytes, start, end) =>
      isBeyondDoubt(this.trusted[0]!, suspicionOfMessage(bytes, start, end, header.endsInCapitalWord)),
    );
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
      const isSure = entry.outlines === null || isBeyondDoubt(entry, this.suspicionOf(entry, bytes, end));
      return isSure && this.fill(entry, bytes, head);
    }
    return false;
  }

  scanAfresh(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { catalog, matcher } = this;
    const isPromising = mayBeHead(matcher.levels, bytes, start, end) || catalog.opensTemplate(bytes, start, end);
    if (!isPromising && !this.readsBareNames()) return false;
    const skeleton = skeletonOf(matcher.levels, bytes, start, end);
    if (this.refusals.isSettled(skeleton)) return false;
    const template = catalog.templates.find((layout) => matcher.match(layout, bytes, start, end));
    const layout = template ?? this.inference.infer(bytes, start, end);
    const entry = layout && catalog.entryOf(layout);
    this.refusals.note(skeleton, !entry);
    if (!entry) return false;
    if (template) this.memory.noteForeignHead();
    this.noteAgreement(entry, bytes, start, end);
    this.countTowardsTrust(entry, template !== undefined);
    return matcher.match(entry.layout, bytes, start, end) && this.fill(entry, bytes, head);
  }

  /** Only for the richest layout, since a richer one might read on into the same header's message. */
  takeRepeats(chunk: Chunk, start: number, end: number, limit: number, head: Head, taker: RunTaker): number {
    const { matcher, memo } = this;
    const entry = this.trusted[0];
    if (entry !== this.last || !entry.isMemorable || !memo.isWorthTrying()) return end + 1;
    // Decoding shares the matcher, and may have run since the scan.
    matcher.match(entry.layout, chunk.bytes, start, end);
    const { timeStep } = entry.layout;
    const timeStart = timeStep === -1 ? start : matcher.starts[timeStep]!;
    const timeEnd = timeStep === -1 ? start : matcher.ends[timeStep]!;
    const header = {
      shape: head.shape,
      levelno: head.levelno,
      logger: head.logger,
      length: matcher.headerEnd - timeEnd,
      endsInCapitalWord: this.endsInCapitalWord(entry, chunk.bytes),
    };
    memo.keep(chunk, { start, timeStart, timeEnd, end }, header);
    return memo.takeRun(chunk, end + 1, limit, taker);
  }

  /** A source's first lines, and those of one whose heads have only names, are worth inference without a hint. */
  private readsBareNames(): boolean {
    const { heads, isAnchored } = this.memory;
    return !isAnchored && this.linesWithoutHint++ < 20 + heads * 4;
  }

  /** The outline of the message under the layout that has just matched, with what else would make it suspect. */
  private suspicionOf(entry: Trusted, bytes: Buffer, end: number): number {
    const { levels, messageStart } = this.matcher;
    const afterCapitalWord = this.endsInCapitalWord(entry, bytes);
    const suspicion = suspicionOfMessage(bytes, messageStart, end, afterCapitalWord);
    const mayHideLevel =
      !afterCapitalWord && !entry.layout.hasLevel && hasCapitalLevel(levels, bytes, messageStart, end);
    return mayHideLevel ? suspicion ^ 0x2000 : suspicion;
  }

  private endsInCapitalWord({ openWord }: Trusted, bytes: Buffer): boolean {
    return openWord !== -1 && isUpperCase(bytes[this.matcher.starts[openWord]!]!);
  }

  /** If a trusted layout was doubted for this line, notes whether it would have read the line the same way. */
  private noteAgreement({ layout }: Entry, bytes: Buffer, start: number, end: number): void {
    const doubted = this.trusted.find((each) => this.matcher.match(each.layout, bytes, start, end));
    if (!doubted?.outlines) return;
    const { headerLength, loggerStep } = doubted.layout;
    const agrees = headerLength === layout.headerLength && loggerStep === layout.loggerStep;
    doubted.outlines.note(this.suspicionOf(doubted, bytes, end), agrees);
  }

  private countTowardsTrust(entry: Entry, isTemplate: boolean): void {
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
      outlines: isTemplate ? null : new VerdictTally(VERDICTS_PER_OUTLINE),
      openWord: endsOpen ? headerLength - 2 : -1,
      isMemorable: isMemorable(entry.layout),
    };
    const others = this.trusted.length < MAX_TRUSTED ? this.trusted : [];
    const richness = ({ layout, outlines }: Trusted): number => layout.steps.length + (outlines === null ? 1000 : 0);
    this.trusted = [newcomer, ...others].sort((a, b) => richness(b) - richness(a));
    this.memo.forget();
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
