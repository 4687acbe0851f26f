import { ANY_WORDS, JOINT, tokensOfShape, VALUE } from './message-shape.ts';
import {
  announcesName,
  announcesVerb,
  hasLetter,
  isAction,
  isConstantName,
  isPreposition,
  isUnit,
  isWording,
} from './wording.ts';

/** A run of `<*>`, which any number of values fill, or words up to its own length. */
interface Gap {
  slots: number;
  /** At either end of a sentence, such words are its verb rather than a name. */
  readonly verbs: RegExp | null;
  /** Whether enough words stand around it to take `mount`, `post` or `CLOSED` for a value. */
  readonly takesActions: boolean;
  /** A name that is announced may be missing, as in `unknown user  from 10.0.0.7`. */
  readonly mayBeEmpty: boolean;
}

const OPENING_VERB = /^[A-Za-z][a-z-]{2,}(?:ed|ing)$/;
const CLOSING_VERB = /^[a-z]{3,}ed$/;

const isValue = (token: string | undefined): boolean => token === VALUE || token === ANY_WORDS;

/** A pattern, ready to be held against shapes. The miner and the filter share it, so a count and its records agree. */
export class Template {
  /** The tokens that must be there. */
  readonly literals: readonly string[];
  /** Of two with as many literals, the one with more room takes in the other. */
  readonly room: number;
  private readonly parts: Array<string | Gap> = [];
  private readonly wordCount: number;

  constructor(readonly shape: string) {
    const tokens = tokensOfShape(shape);
    const [firstWord, lastWord] = [tokens.findIndex(hasLetter), tokens.findLastIndex(hasLetter)];
    this.wordCount = tokens.filter(hasLetter).length;
    // What stands before a verb is its subject, and so is what a dash or a bracket sets off.
    const hasSubject = /^(?:[a-z]{3,}ed|is|was|has)$/.test(tokens[firstWord] ?? '') || /^[-[]$/.test(tokens[1] ?? '');
    for (const [index, token] of tokens.entries()) {
      const last = this.parts.at(-1);
      if (token === VALUE && typeof last === 'object') last.slots++;
      else if (token === VALUE) {
        const before = tokens[index - 1] ?? '';
        const verbs = index < firstWord && !hasSubject ? OPENING_VERB : index > lastWord ? CLOSING_VERB : null;
        this.parts.push({
          slots: 1,
          verbs: announcesName(before) || isPreposition(before) ? null : verbs,
          mayBeEmpty: announcesName(before) && before !== '(' && this.wordCount >= 3,
          takesActions: index > firstWord && this.wordCount >= 2 && !announcesVerb(tokens, index),
        });
      } else if (!(token === ',' && typeof last === 'object' && tokens[index + 1] === VALUE)) this.parts.push(token);
    }
    this.literals = this.parts.filter((part): part is string => typeof part === 'string' && part !== ANY_WORDS);
    this.room = tokens.includes(ANY_WORDS) ? Number.MAX_SAFE_INTEGER : tokens.length - this.literals.length;
  }

  fits(tokens: readonly string[]): boolean {
    // For each place that the parts so far can reach, the fewest words that had to be taken for values.
    let reached = new Map([[0, 0]]);
    for (const part of this.parts) {
      const next = new Map<number, number>();
      const reach = (place: number, words: number): void => {
        if (words <= this.wordCount && !(next.get(place)! <= words)) next.set(place, words);
      };
      for (const [from, words] of reached) {
        if (typeof part === 'object') fill(part, tokens, from, (place, taken) => reach(place, words + taken));
        else if (part === ANY_WORDS) for (let place = from + 1; place <= tokens.length; place++) reach(place, words);
        else if (tokens[from] === part) reach(from + 1, words);
      }
      if (next.size === 0) return false;
      reached = next;
    }
    return reached.has(tokens.length);
  }
}

export function isMark(token: string): boolean {
  return token === JOINT || (token.length === 1 && '=,;:.!()[]{}<>|"\'`'.includes(token));
}

function mayFill({ takesActions, verbs }: Gap, token: string): boolean {
  if (takesActions && isConstantName(token)) return true;
  return !(isMark(token) || isWording(token) || verbs?.test(token) || (!takesActions && isAction(token)));
}

/** Reports each place where a gap that starts at `from` could end. */
function fill(gap: Gap, tokens: readonly string[], from: number, reach: (place: number, words: number) => void): void {
  let [filled, words] = [0, 0];
  if (gap.mayBeEmpty) reach(from, 0);
  for (let place = from; place < tokens.length; place++) {
    const token = tokens[place]!;
    if (token === ',' && filled > 0 && tokens[place - 1] !== ',') continue;
    if (filled > 0 && tokens[place - 1] === VALUE && isUnit(token)) {
      reach(place + 1, words);
      continue;
    }
    if (!isValue(token)) {
      if (!mayFill(gap, token)) return;
      if (hasLetter(token)) words++;
    }
    if (++filled > gap.slots && words > 0) return;
    reach(place + 1, words);
    for (; tokens[place + 1] === JOINT && place + 2 < tokens.length; place += 2) reach(place + 3, words);
  }
}
