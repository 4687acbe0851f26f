import { ANY_WORDS, tokensOfShape, VALUE, withTokens } from '../../filter/pattern/message-shape.ts';
import { isMark, Template } from '../../filter/pattern/template.ts';
import { hasLetter } from '../../filter/pattern/wording.ts';
import { freeTexts } from './free-texts.ts';
import { TemplateIndex } from './template-index.ts';
import { type Draft, holdsValues } from './varying-words.ts';

const MAX_ROUNDS = 4;
/** Fewer shapes than this that differ in several places are more likely several messages. */
const FEWEST_FOR_SEVERAL_PLACES = 4;

function groupBy<Key>(drafts: readonly Draft[], keyOf: (draft: Draft) => Key): Draft[][] {
  const groups = new Map<Key, Draft[]>();
  for (const draft of drafts) {
    const key = keyOf(draft);
    const group = groups.get(key);
    if (group) group.push(draft);
    else groups.set(key, [draft]);
  }
  return [...groups.values()];
}

const countWords = (tokens: readonly string[]): number => tokens.filter(hasLetter).length;

/** One round of looking for the places where words vary. */
class Proposals {
  readonly shapes = new Set<string>();

  constructor(private readonly known: Set<string>) {}

  /** Drafts of one length and punctuation. */
  study(drafts: readonly Draft[]): void {
    if (drafts.length < 2) return;
    const places = varyingPlaces(drafts);
    this.compareNeighbours(drafts, places);
    this.divide(drafts);
  }

  /** Finds those that differ in just one place, by halving the places: they agree on one half or on the other. */
  private compareNeighbours(drafts: readonly Draft[], places: readonly number[]): void {
    if (drafts.length < 2) return;
    if (places.length === 1) this.propose(drafts, places);
    if (places.length <= 1) return;
    const halves = [places.slice(0, places.length >> 1), places.slice(places.length >> 1)];
    for (const [index, same] of halves.entries()) {
      for (const group of groupBy(drafts, ({ tokens }) => same.map((place) => tokens[place]).join(' '))) {
        this.compareNeighbours(group, halves[1 - index]!);
      }
    }
  }

  /** Finds those that differ in several places, by dividing them where they differ least until only values differ. */
  private divide(drafts: readonly Draft[]): void {
    if (drafts.length < FEWEST_FOR_SEVERAL_PLACES) return;
    const places = varyingPlaces(drafts);
    if (places.length < 2 || this.propose(drafts, places)) return;
    const divisions = places.map((place) => groupBy(drafts, ({ tokens }) => tokens[place]));
    const sizeOfLargest = (groups: Draft[][]): number => groups.reduce((most, { length }) => Math.max(most, length), 0);
    const best = divisions.reduce((best, groups) => (sizeOfLargest(groups) > sizeOfLargest(best) ? groups : best));
    for (const group of best) this.divide(group);
  }

  private propose(drafts: readonly Draft[], places: readonly number[]): boolean {
    const { shape, tokens } = drafts[0]!;
    const general = tokens.map((token, place) => (places.includes(place) ? VALUE : token));
    const context = countWords(general);
    if (context < places.length) return false;
    if (!places.every((place) => holdsValues(drafts, place, context, this.known))) return false;
    this.shapes.add(withTokens(shape, general));
    for (const draft of drafts) for (const place of places) this.known.add(draft.tokens[place]!);
    return true;
  }
}

function varyingPlaces(drafts: readonly Draft[]): number[] {
  const first = drafts[0]!.tokens;
  return [...first.keys()].filter((place) => drafts.some(({ tokens }) => tokens[place] !== first[place]));
}

function indexOf(shapes: Iterable<string>): TemplateIndex {
  return new TemplateIndex([...new Set(shapes)].filter(hasRoom).map((shape) => new Template(shape)));
}

function hasRoom(shape: string): boolean {
  return shape.includes(VALUE) || shape.includes(ANY_WORDS);
}

/** Makes one draft of all that fit the same shape, of their own or of those proposed. */
function absorb(drafts: readonly Draft[], proposed: Iterable<string>): Draft[] {
  const index = indexOf([...proposed, ...drafts.map(({ shape }) => shape)]);
  const homes = new Map(drafts.map((draft) => [draft, index.find(draft.tokens)?.shape ?? draft.shape]));
  return groupBy(drafts, (draft) => homes.get(draft)).map((group) => {
    const shape = homes.get(group[0]!)!;
    if (group.length === 1 && shape === group[0]!.shape) return group[0]!;
    return {
      shape,
      tokens: tokensOfShape(shape),
      count: group.reduce((sum, { count }) => sum + count, 0),
      callers: new Set(group.flatMap(({ callers }) => [...callers])),
    };
  });
}

/**
 * The templates that the shapes of a log come from. A word is a value where it varies and all around it stays the
 * same. It takes all shapes at once, so their order makes no difference.
 */
export function findTemplates(shapes: readonly Draft[]): TemplateIndex {
  const known = new Set<string>();
  let drafts = shapes;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const proposals = new Proposals(known);
    const skeleton = ({ tokens }: Draft): string => tokens.map((token) => (isMark(token) ? token : 'w')).join('');
    for (const group of groupBy(drafts, skeleton)) proposals.study(group);
    if (round > 0 && proposals.shapes.size === 0) break;
    drafts = absorb(drafts, proposals.shapes);
  }
  return indexOf([...freeTexts(drafts), ...drafts.map(({ shape }) => shape)]);
}
