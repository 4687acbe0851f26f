import { measuredAgainst } from './quantities.ts';
import type { FieldTerm, Operator } from './query.ts';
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

function comparison({ path, operator, value: wanted, isQuoted }: FieldTerm): (found: Reading) => boolean {
  if (operator === '~') {
    const contained = textPattern(wanted);
    return ({ text }) => contained.test(text);
  }
  const isEquality = operator === '=' || operator === '!=';
  if (!NUMBER.test(wanted) || (isEquality && isQuoted)) {
    const { amount, quantities } = (!isEquality && measuredAgainst(path, wanted)) || { amount: 0 };
    if (quantities) return ({ text }) => satisfies((quantities.read(text) ?? Number.NaN) - amount, operator);
    if (operator === '=') return ({ text }) => text === wanted;
    return ({ text }) => satisfies(text === wanted ? 0 : text < wanted ? -1 : 1, operator);
  }
  const number = Number(wanted);
  // Ids can be longer than a double is exact.
  const longId = INTEGER.test(wanted) && wanted.length > 15 ? BigInt(wanted) : null;
  return (found) => {
    if (longId !== null && INTEGER.test(found.text)) return satisfies(Number(BigInt(found.text) - longId), operator);
    return satisfies(found.text === wanted ? 0 : found.number(!isEquality) - number, operator);
  };
}

/** A record without the field matches no comparison, not even `!=`. */
export function matchField(term: FieldTerm): TermMatcher {
  const { path, operator } = term;
  const holds = comparison(term);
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
