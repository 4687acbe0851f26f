import type { Template } from '../../filter/pattern/template.ts';

/** Enough to tell templates apart, even in a log that says everything with the same few words. */
const TOKENS_A_KEY = 4;

/** Templates under the first so many of their rarest tokens. */
interface Branch {
  listed?: Array<{ readonly template: Template; readonly rank: number }>;
  next?: Map<number, Branch>;
}

function moreGeneralFirst(left: Template, right: Template): number {
  return left.literals.length - right.literals.length || right.room - left.room || (left.shape < right.shape ? -1 : 1);
}

/** Finds the most general template that a shape fits. Each is filed under its rarest tokens, so few are tried. */
export class TemplateIndex {
  private readonly root: Branch = {};
  /** Every literal has a number, the rarest first. */
  private readonly numbers: ReadonlyMap<string, number>;

  constructor(templates: readonly Template[]) {
    const uses = new Map<string, number>();
    for (const { literals } of templates) for (const token of literals) uses.set(token, (uses.get(token) ?? 0) + 1);
    this.numbers = new Map(
      [...uses].sort((left, right) => left[1] - right[1]).map(([token], number) => [token, number]),
    );
    for (const [rank, template] of templates.toSorted(moreGeneralFirst).entries()) {
      let branch = this.root;
      for (const number of this.numbersOf(template.literals).slice(0, TOKENS_A_KEY)) {
        branch.next ??= new Map();
        if (!branch.next.has(number)) branch.next.set(number, {});
        branch = branch.next.get(number)!;
      }
      branch.listed ??= [];
      branch.listed.push({ template, rank });
    }
  }

  find(tokens: readonly string[]): Template | null {
    const numbers = this.numbersOf(tokens);
    let best: { readonly template: Template; readonly rank: number } | undefined;
    const visit = ({ listed = [], next }: Branch, from: number): void => {
      for (const entry of listed) {
        if (best && best.rank < entry.rank) break;
        if (hasInOrder(tokens, entry.template.literals) && entry.template.fits(tokens)) best = entry;
      }
      for (let index = from; next && index < numbers.length; index++) {
        const branch = next.get(numbers[index]!);
        if (branch) visit(branch, index + 1);
      }
    };
    visit(this.root, 0);
    return best?.template ?? null;
  }

  private numbersOf(tokens: readonly string[]): number[] {
    const numbers = new Set(tokens.map((token) => this.numbers.get(token)));
    return [...numbers].filter((number) => number !== undefined).sort((left, right) => left - right);
  }
}

function hasInOrder(tokens: readonly string[], wanted: readonly string[]): boolean {
  let found = 0;
  for (const token of tokens) if (token === wanted[found]) found++;
  return found === wanted.length;
}
