import { matchText } from '../match-text.ts';
import { eachRecord, type TermMatcher } from '../search-block.ts';
import { UNNAMED_FAILURE } from './failure-site.ts';
import { shapeOfPattern, shapeText, tokensOfShape } from './message-shape.ts';
import { settledPattern, settledShape } from './record-shape.ts';
import { Template } from './template.ts';

const MAX_REMEMBERED_SHAPES = 5000;

/** A word that every record of the pattern holds, which can be looked for without decoding any. */
function telltaleWord(pattern: string, { literals }: Template): string {
  const words = pattern.includes('%') ? [] : literals.filter((word) => /^[A-Za-z]{3,}$/.test(word));
  return words.reduce(
    (longest, word) => (word.length > longest.length && word !== UNNAMED_FAILURE ? word : longest),
    '',
  );
}

/** The records that `--patterns` counts under this pattern. */
export function matchPattern(pattern: string): TermMatcher {
  const template = new Template(shapeOfPattern(pattern));
  const settled = settledShape(pattern);
  const answers = new Map<string, boolean>();
  const hasWord = matchText(telltaleWord(pattern, template));
  const fits = eachRecord((block, index) => {
    const shape = block.shape(index);
    if (settledPattern(shape) !== null) return shape === settled;
    if (answers.size >= MAX_REMEMBERED_SHAPES) answers.clear();
    if (!answers.has(shape)) answers.set(shape, shapeText(shape) === pattern || template.fits(tokensOfShape(shape)));
    return answers.get(shape)!;
  });
  return (block, mask) => {
    hasWord(block, mask);
    fits(block, mask);
  };
}
