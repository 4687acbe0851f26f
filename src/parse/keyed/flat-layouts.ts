// Most records of a JSON log have one of a few sequences of keys. A regular expression for one such sequence runs as
// machine code, several times as fast as a walk over the bytes. It accepts only what the general readers would.

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
const BARE = String.raw`[\w.+-]+`;
const MEMBER = new RegExp(String.raw`(\{|, ?)"([ !#-[\]-~]*)"(: ?)(${STRING}|${BARE})`, 'y');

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
  /** Patterns for all that stands before the value, and for the value. */
  readonly before: string;
  readonly value: string;
}

function membersOf(sample: string): FlatMember[] | null {
  const members: FlatMember[] = [];
  for (let at = 0; sample.slice(at) !== '}'; at = MEMBER.lastIndex) {
    MEMBER.lastIndex = at;
    const [, separator, key, colon, value] = MEMBER.exec(sample) ?? [];
    if (key === undefined || members.length === MAX_MEMBERS) return null;
    const before = `${separator}"${key}"${colon}`.replace(/[^\w" ]/g, '\\$&');
    members.push({ key, before, value: value![0] === '"' ? STRING : BARE });
  }
  return members;
}

/** The layouts that recent lines had, each compiled in the way that its user needs. */
export class FlatLayouts<Layout> {
  /** The likeliest first. */
  readonly list: Layout[] = [];
  private misses = 0;

  constructor(private readonly compile: (members: readonly FlatMember[]) => Layout) {}

  promote(index: number): void {
    const { list } = this;
    if (index > 0) [list[index - 1], list[index]] = [list[index]!, list[index - 1]!];
  }

  /** Shows it a valid object that matched no layout. */
  learn(text: string, start: number, end: number): void {
    if (++this.misses < (this.list.length === 0 ? MISSES_BEFORE_FIRST_LESSON : MISSES_PER_LESSON)) return;
    this.misses = 0;
    const members = membersOf(text.slice(start, end));
    if (members) this.list[Math.min(this.list.length, MAX_LAYOUTS - 1)] = this.compile(members);
  }
}
