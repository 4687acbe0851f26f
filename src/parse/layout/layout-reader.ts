import { ROOT } from '../../record/logger-table.ts';
import type { Head, HeadTeacher } from '../dialect.ts';
import { LayoutFinder } from '../infer/layout-finder.ts';
import { startsWithKey } from '../keyed/logfmt-dialect.ts';
import type { DateOrders } from '../time/date-orders.ts';
import type { CatalogEntry, LayoutCatalog } from './layout-catalog.ts';
import type { LayoutMatcher } from './layout-matcher.ts';
import { dissectMatch } from './layout-pattern.ts';
import { hasCapitalLevel, mayBeHead, mayHoldRecord, outlineOf, PLAIN_OUTLINE, skeletonOf } from './line-hints.ts';
import { VerdictTally } from './verdict-tally.ts';

/** A layout is trusted once the finder has arrived at it this often, with this many witnesses, or else far oftener. */
const VERDICTS_TO_TRUST = 24;
const WITNESSES_TO_TRUST = 6;
const VERDICTS_TO_TRUST_ALONE = 150;
/** With so many witnesses, further verdicts would have the same evidence as the first few. */
const CROWD_OF_WITNESSES = 20;
const VERDICTS_TO_TRUST_IN_CROWD = 6;
/** An odd start of a message is trusted once the finder has left it in the message this often. */
const VERDICTS_PER_OUTLINE = 4;
/** Lines of one skeleton go without the finder once it has refused this many of them. */
const VERDICTS_PER_SKELETON = 8;
const MAX_TRUSTED = 24;
const MAX_CANDIDATES = 1024;
/** How many lines are studied ahead: of those with a level or a time, and of the others. */
const MAX_STUDIED_HEADS = 60;
const MAX_STUDIED_OTHERS = 24;

/** A layout that is tried without asking the finder. */
interface Trusted extends CatalogEntry {
  /** How often the finder has agreed with it, by the outline of the message. Null if it needs no second opinion. */
  readonly outlines: VerdictTally | null;
}

function isBeyondDoubt({ outlines }: Pick<Trusted, 'outlines'>, outline: number): boolean {
  return outline === PLAIN_OUTLINE || outlines === null || outlines.isSettled(outline);
}

/** Finds the heads among one writer's lines. It spares the finder all lines like those that it has decided often. */
export class LayoutReader {
  /** The layout of the last head. The matcher holds what it found there. */
  last: CatalogEntry | null = null;
  private readonly matcher: LayoutMatcher;
  private readonly finder: LayoutFinder;
  /** The richest first, so that a loose layout does not swallow their lines. */
  private trusted: Trusted[] = [];
  private readonly refusals = new VerdictTally(VERDICTS_PER_SKELETON);
  private readonly verdicts = new Map<CatalogEntry, number>();
  private readonly studied = { heads: 0, others: 0 };
  /** Lines with no hint of a level or a time may still have a header of names. Heads with a hint use this up. */
  private unhintedTries = 20;
  private taught: { readonly entry: CatalogEntry; readonly teacher: HeadTeacher } | undefined;

  constructor(
    private readonly catalog: LayoutCatalog,
    private readonly dates: DateOrders,
  ) {
    this.matcher = catalog.matcher;
    this.finder = new LayoutFinder(catalog, dates);
  }

  /** Of the first layout that a line is tried against. A later one's lines might fit that one too. */
  get teacher(): HeadTeacher | null {
    const first = this.catalog.formats[0] ?? this.trusted[0];
    if (first === undefined || !first.layout.hasLevel) return null;
    if (this.taught?.entry !== first) this.taught = { entry: first, teacher: this.teacherOf(first) };
    return this.taught.teacher;
  }

  study(bytes: Buffer, start: number, end: number): void {
    const isWanted = mayBeHead(this.matcher.levels, bytes, start, end)
      ? this.studied.heads++ < MAX_STUDIED_HEADS
      : this.studied.others++ < MAX_STUDIED_OTHERS;
    if (isWanted) this.finder.study(bytes, start, end);
  }

  scanFormats(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { formats } = this.catalog;
    for (let index = 0; index < formats.length; index++) {
      const format = formats[index]!;
      if (!this.matcher.match(format.layout, bytes, start, end)) continue;
      format.hasMatched = true;
      return this.fill(format, bytes, head);
    }
    return false;
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { trusted, matcher } = this;
    for (let index = 0; index < trusted.length; index++) {
      const entry = trusted[index]!;
      if (!matcher.match(entry.layout, bytes, start, end)) continue;
      if (entry.layout.timeStep !== -1 && this.dates.note(matcher.time)) this.trusted = [];
      if (entry.layout.dateOrder !== this.dates.order) this.trusted = [];
      if (this.trusted !== trusted) break;
      const outline = entry.outlines === null ? PLAIN_OUTLINE : this.outlineUnder(entry, bytes, end);
      return isBeyondDoubt(entry, outline)
        ? this.fill(entry, bytes, head)
        : this.scanDoubted(entry, outline, bytes, start, end, head);
    }
    return this.scanAfresh(bytes, start, end, head);
  }

  private teacherOf({ layout, shape, outlines = null }: CatalogEntry & Partial<Trusted>): HeadTeacher {
    const { matcher } = this;
    return {
      shape,
      takesTraces: layout.continuable,
      looksUpAt: (line, position) => matcher.match(layout, line, 0, line.length) && matcher.headerEnd === position,
      patternOf(line) {
        // Whether a line that opens with a key is logfmt depends on all of it.
        const pattern = startsWithKey(line, 0, line.length) ? undefined : dissectMatch(layout, matcher, line)?.pattern;
        const { levels, messageStart, headerEnd } = matcher;
        if (!pattern || !isBeyondDoubt({ outlines }, outlineOf(line, messageStart, line.length))) return null;
        const padded = Buffer.concat([line, Buffer.alloc(8, ' ')]);
        return messageStart === headerEnd && mayHoldRecord(levels, padded, messageStart, padded.length)
          ? null
          : pattern;
      },
    };
  }

  /** Only the odd lines of a trusted layout come this far, so they would be false witnesses to what its lines are like. */
  private scanDoubted(
    doubted: Trusted,
    outline: number,
    bytes: Buffer,
    start: number,
    end: number,
    head: Head,
  ): boolean {
    const { hasLevel, headerLength, loggerStep } = doubted.layout;
    const found = this.finder.find(
      bytes,
      start,
      end,
      !hasLevel && hasCapitalLevel(this.matcher.levels, bytes, start, end),
    );
    const { layout } = found?.entry ?? doubted;
    doubted.outlines!.note(outline, layout.headerLength === headerLength && layout.loggerStep === loggerStep);
    if (found) this.countTowardsTrust(found.entry, found.isKnown);
    return this.matchAndFill(found?.entry ?? doubted, bytes, start, end, head);
  }

  private scanAfresh(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { catalog, matcher } = this;
    const hasHint = mayBeHead(matcher.levels, bytes, start, end) || catalog.opensKnownFormat(bytes, start, end);
    if (!hasHint && this.unhintedTries <= 0) return false;
    const skeleton = skeletonOf(matcher.levels, bytes, start, end);
    if (this.refusals.isSettled(skeleton)) return false;
    let found = this.finder.find(bytes, start, end, true);
    const isTimed = found && found.entry.layout.timeStep !== -1 && matcher.match(found.entry.layout, bytes, start, end);
    if (isTimed && this.dates.note(matcher.time)) found = this.finder.find(bytes, start, end, false);
    this.refusals.note(skeleton, found === null);
    if (hasHint === (found !== null)) this.unhintedTries--;
    else if (found) this.unhintedTries += 4;
    if (found === null) return false;
    this.countTowardsTrust(found.entry, found.isKnown);
    return this.matchAndFill(found.entry, bytes, start, end, head);
  }

  /** The outline of the message under the layout that has just matched. One that may hide a level has its own. */
  private outlineUnder({ layout }: Trusted, bytes: Buffer, end: number): number {
    const { levels, messageStart } = this.matcher;
    const mayHideLevel = !layout.hasLevel && hasCapitalLevel(levels, bytes, messageStart, end);
    return mayHideLevel ? skeletonOf(levels, bytes, messageStart, end) | 1 : outlineOf(bytes, messageStart, end);
  }

  private countTowardsTrust(entry: CatalogEntry, isKnown: boolean): void {
    if (this.trusted.some(({ shape }) => shape === entry.shape)) return;
    if (this.verdicts.size >= MAX_CANDIDATES) this.verdicts.clear();
    const verdicts = (this.verdicts.get(entry) ?? 0) + 1;
    this.verdicts.set(entry, verdicts);
    const witnesses = this.finder.witnesses.size;
    const needed = isKnown || witnesses >= WITNESSES_TO_TRUST ? VERDICTS_TO_TRUST : VERDICTS_TO_TRUST_ALONE;
    if (verdicts < (witnesses >= CROWD_OF_WITNESSES ? VERDICTS_TO_TRUST_IN_CROWD : needed)) return;
    const outlines = isKnown ? null : new VerdictTally(VERDICTS_PER_OUTLINE);
    const newcomer = { ...entry, outlines };
    const others = this.trusted.length < MAX_TRUSTED ? this.trusted : [];
    const richness = (each: Trusted): number => each.layout.steps.length + (each.outlines === null ? 1000 : 0);
    this.trusted = [newcomer, ...others].sort((a, b) => richness(b) - richness(a));
  }

  private matchAndFill(entry: CatalogEntry, bytes: Buffer, start: number, end: number, head: Head): boolean {
    return this.matcher.match(entry.layout, bytes, start, end) && this.fill(entry, bytes, head);
  }

  /** Reports the match that has just been made. */
  private fill(entry: CatalogEntry, bytes: Buffer, head: Head): true {
    const { matcher } = this;
    const { layout } = entry;
    const { loggerStep } = layout;
    head.shape = entry.shape;
    head.levelno = matcher.levelno;
    head.isNamed =
      loggerStep !== -1 && loggerStep < matcher.matchedSteps && matcher.ends[loggerStep]! > matcher.starts[loggerStep]!;
    head.logger = head.isNamed
      ? this.catalog.context.loggerIdOfBytes(bytes, matcher.starts[loggerStep]!, matcher.loggerEnd(layout, bytes))
      : ROOT;
    this.last = entry;
    return true;
  }
}
