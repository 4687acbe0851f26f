import { Quantities } from './quantities.ts';
import type { Operator } from './query.ts';
import { NUMBER, Reading } from './record-fields.ts';
import type { TermMatcher } from './search-block.ts';
import { textPattern } from './text-pattern.ts';

const INTEGER = /^-?\d+$/;

/** Whether the sign of a comparison satisfies the operator. NaN, for things that cannot be compared, is only unequal. */
export function satisfies(order: number, operator: Operator): boolean {
  if (order === 0) return operator === '=' || operator === '>=' || operator === '<=';
  if (order > 0) return operator === '!=' || operator === '>' || operator === '>=';
  return operator === '!=' || (order < 0 && (operator === '<' || operator === '<='));
}

function comparison(operator: Operator, wanted: string): (found: Reading) => boolean {
  if (operator === '~') {
    const contained = textPattern(wanted);
    return ({ text }) => contained.test(text);
  }
  if (!NUMBER.test(wanted)) {
    const quantities = new Quantities();
    const quantity = operator === '=' || operator === '!=' ? null : quantities.read(wanted);
    if (quantity !== null) return ({ text }) => satisfies((quantities.read(text) ?? Number.NaN) - quantity, operator);
    if (operator === '=') return ({ text }) => text === wanted;
    return ({ text }) => satisfies(text === wanted ? 0 : text < wanted ? -1 : 1, operator);
  }
  const [number, allowsUnit] = [Number(wanted), operator !== '=' && operator !== '!='];
  // Ids can be longer than a double is exact.
  const longId = INTEGER.test(wanted) && wanted.length > 15 ? BigInt(wanted) : null;
  return (found) => {
    if (longId !== null && INTEGER.test(found.text)) return satisfies(Number(BigInt(found.text) - longId), operator);
    return satisfies(found.text === wanted ? 0 : found.number(allowsUnit) - number, operator);
  };
}

/** A record without the field matches no comparison, not even `!=`. */
export function matchField(path: string, operator: Operator, wanted: string): TermMatcher {
  const holds = comparison(operator, wanted);
  return (block, mask) => {
    const column = block.column(path);
    for (let index = 0; index < block.batch.count; index++) {
      if (!mask[index]) continue;
      if (column[index] === undefined) {
        const texts = block.fields(index).readings(path);
        column[index] = texts.length === 0 ? null : texts.map((text) => new Reading(text));
      }
      const found = column[index];
      if (!found || !(operator === '!=' ? found.every(holds) : found.some(holds))) mask[index] = 0;
    }
  };
}
