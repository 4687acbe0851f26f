// Most records of a JSON log have one of a few sequences of keys. A regular expression for one such sequence runs as
// machine code, several times as fast as a walk over the bytes. It accepts only what the general readers would.

const IN_QUOTES = String.raw`[^"\\\n]*(?:\\.[^"\\\n]*)*`;
const BARE = String.raw`[\w.+-]+`;
const MEMBER = new RegExp(String.raw`(\{|, ?)"([ !#-[\]-~]*)"(: ?)("${IN_QUOTES}"|${BARE})`, 'y');

const MAX_LAYOUTS = 4;
const MAX_MEMBERS = 40;
/** Longer lines are read the general way. */
export const MAX_FLAT_LENGTH = 4096;
// Compiling is slow, so it must be rare beside reading lines the general way.
const MISSES_BEFORE_FIRST_LESSON = 10;
const MISSES_PER_LESSON = 500;

/** A member whose value is a string, a number or a constant. */
export interface FlatMember {
  readonly key: string;
  /** Patterns for all that stands before the value, and for the value without its quotes. */
  readonly before: string;
  readonly value: string;
  readonly quote: '"' | '';
}

/** As a property name, a string gets V8's one shared copy, which is compared by its address. */
function shared(key: string): string {
  return Object.keys({ [key]: 0 })[0]!;
}

function membersOf(sample: string): FlatMember[] | null {
  const members: FlatMember[] = [];
  for (let at = 0; sample.slice(at) !== '}'; at = MEMBER.lastIndex) {
    MEMBER.lastIndex = at;
    const [, separator, key, colon, value] = MEMBER.exec(sample) ?? [];
    if (key === undefined || members.length === MAX_MEMBERS) return null;
    const before = `${separator}"${key}"${colon}`.replace(/[^\w" ]/g, '\\$&');
    const quote = value![0] === '"' ? '"' : '';
    members.push({ key: shared(key), before, value: quote ? IN_QUOTES : BARE, quote });
  }
  return members;
}

/** The layouts that recent lines had, each compiled in the way that its user needs. */
export class FlatLayouts<Layout> {
  /** The likeliest first. */
  readonly list: Layout[] = [];
  private missesUntilLesson = MISSES_BEFORE_FIRST_LESSON;

  constructor(private readonly compile: (members: readonly FlatMember[]) => Layout) {}

  promote(index: number): void {
    const { list } = this;
    if (index > 0) [list[index - 1], list[index]] = [list[index]!, list[index - 1]!];
  }

  /** Shows it a valid object that matched no layout. */
  learn(text: string, start: number, end: number): void {
    if (--this.missesUntilLesson > 0) return;
    this.missesUntilLesson = MISSES_PER_LESSON;
    const members = membersOf(text.slice(start, end));
    if (members) this.list[Math.min(this.list.length, MAX_LAYOUTS - 1)] = this.compile(members);
  }
}
