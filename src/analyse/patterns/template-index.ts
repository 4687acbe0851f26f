import type { Template } from '../../filter/pattern/template.ts';

interface Listed {
  readonly template: Template;
  readonly rank: number;
}

const NO_LITERAL = '';

function moreGeneralFirst(left: Template, right: Template): number {
  return left.literals.length - right.literals.length || right.room - left.room || (left.shape < right.shape ? -1 : 1);
}

/** Finds the most general template that a shape fits. Each is filed under its rarest token, so few are tried. */
export class TemplateIndex {
  private readonly byToken = new Map<string, Listed[]>();

  constructor(templates: readonly Template[]) {
    const uses = new Map<string, number>();
    for (const { literals } of templates) for (const token of literals) uses.set(token, (uses.get(token) ?? 0) + 1);
    for (const [rank, template] of templates.toSorted(moreGeneralFirst).entries()) {
      let rarest = template.literals[0] ?? NO_LITERAL;
      for (const token of template.literals) if (uses.get(token)! < uses.get(rarest)!) rarest = token;
      const listed = this.byToken.get(rarest);
      if (listed) listed.push({ template, rank });
      else this.byToken.set(rarest, [{ template, rank }]);
    }
  }

  find(tokens: readonly string[]): Template | null {
    const present = new Set([NO_LITERAL, ...tokens]);
    let best: Listed | undefined;
    for (const token of present) {
      for (const listed of this.byToken.get(token) ?? []) {
        if (best && best.rank < listed.rank) break;
        const { template } = listed;
        if (template.literals.every((literal) => present.has(literal)) && template.fits(tokens)) best = listed;
      }
    }
    return best?.template ?? null;
  }
}
