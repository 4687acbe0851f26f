// Most records of a JSON log have one of a few sequences of keys. A regular expression for one such sequence runs as
// machine code, several times as fast as a walk over the bytes. It accepts only what the general readers would.

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
const BARE = String.raw`[\w.+-]+`;
const MEMBER = new RegExp(String.raw`(\{|, ?)"([ !#-[\]-~]*)"(: ?)(${STRING}|${BARE})`, 'y');

const MAX_LAYOUTS = 4;
const MAX_MEMBERS = 40;
const MAX_LENGTH = 4096;
// Compiling is slow, so it must be rare beside reading lines the general way.
const MISSES_PER_LESSON = 500;

/** An object of strings, numbers and constants under these keys. */
export interface FlatLayout {
  readonly keys: readonly string[];
  /** Sticky. It captures the values that were asked for, as written. */
  readonly pattern: RegExp;
}

function layoutOf(sample: string, captures: (key: string) => boolean): FlatLayout | null {
  const keys: string[] = [];
  let source = '';
  for (let at = 0; sample.slice(at) !== '}'; at = MEMBER.lastIndex) {
    MEMBER.lastIndex = at;
    const [, before, key, colon, value] = MEMBER.exec(sample) ?? [];
    if (key === undefined || keys.push(key) > MAX_MEMBERS) return null;
    const valueSource = value![0] === '"' ? STRING : BARE;
    source += `${before}"${key}"${colon}`.replace(/[^\w" ]/g, '\\$&');
    source += captures(key) ? `(${valueSource})` : valueSource;
  }
  return { keys, pattern: new RegExp(`${source}\\}`, 'y') };
}

/** The layouts that recent lines had. `T` is whatever the user wants to keep with each. */
export class FlatLayouts<T extends FlatLayout> {
  /** The layout of the latest match. */
  matched: T | undefined;
  private readonly layouts: T[] = [];
  private misses = 0;

  constructor(
    private readonly captures: (key: string) => boolean,
    private readonly prepare: (layout: FlatLayout) => T,
  ) {}

  match(text: string, start: number, end: number): RegExpExecArray | null {
    if (end - start > MAX_LENGTH) return null;
    const { layouts } = this;
    for (let index = 0; index < layouts.length; index++) {
      const layout = layouts[index]!;
      layout.pattern.lastIndex = start;
      const match = layout.pattern.exec(text);
      if (match === null || layout.pattern.lastIndex !== end) continue;
      if (index > 0) [layouts[index - 1], layouts[index]] = [layout, layouts[index - 1]!];
      this.matched = layout;
      return match;
    }
    return null;
  }

  /** Shows it a valid object that matched no layout. */
  learn(text: string, start: number, end: number): void {
    if (++this.misses < (this.layouts.length === 0 ? 10 : MISSES_PER_LESSON) || end - start > MAX_LENGTH) return;
    this.misses = 0;
    const layout = layoutOf(text.slice(start, end), this.captures);
    if (layout) this.layouts[Math.min(this.layouts.length, MAX_LAYOUTS - 1)] = this.prepare(layout);
  }
}
