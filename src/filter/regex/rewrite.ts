// A user's regular expression, written again for each of V8's two engines.

import type { AST } from '@eslint-community/regexpp';
import { setV8Flag } from '../../process/v8-flags.ts';
import loadRegexpp from './load-regexpp.cjs';

type Atom = AST.Character | AST.CharacterSet | AST.CharacterClass | AST.ExpressionCharacterClass;
type Part = AST.Element | AST.QuantifiableElement;

/** What tells in linear time whether an expression can match. */
export interface LinearForm {
  /** Runs of plain characters that every match holds. They rule most texts out far sooner than `pattern` can. */
  readonly needs: readonly RegExp[];
  /** Null when the engine is missing, or the expression is too long for it. */
  readonly pattern: RegExp | null;
  /** False when it matches more than the expression: lookarounds, back references and huge counts are beyond the engine. */
  readonly isExact: boolean;
}

const MOST_UNFENCED_PARTS = 2;
const FENCE = 'logviewFence';
// The linear engine's time for each character grows with these.
const MOST_ATOMS_A_REPEAT = 300;
const MOST_ATOMS = 1000;
const CODE_UNITS = 0x10000;

const escapeUnit = (unit: number): string => `\\u${unit.toString(16).padStart(4, '0')}`;
const hasAlternatives = (part: Part): part is Extract<Part, { alternatives: unknown }> => 'alternatives' in part;

function parse({ source }: RegExp): AST.Pattern {
  return new (loadRegexpp().RegExpParser)().parsePattern(source);
}

function mayBeEmpty(part: Part): boolean {
  if (part.type === 'Quantifier') return part.min === 0 || mayBeEmpty(part.element);
  if (part.type === 'Assertion' || part.type === 'Backreference') return true;
  return hasAlternatives(part) && part.alternatives.some(({ elements }) => elements.every(mayBeEmpty));
}

/**
 * The same expression, safe to compile. V8 looks ahead along every way through parts that may be empty, which doubles
 * the time with each and cannot be interrupted. It looks no further than a back reference, so one that always matches
 * is put after each such part.
 */
export function fenced(pattern: RegExp): RegExp {
  let fences = 0;
  const either = (alternatives: readonly AST.Alternative[]): string =>
    alternatives.map(({ elements }) => elements.map((part) => write(part) + fenceAfter(part)).join('')).join('|');
  const fenceAfter = (part: Part): string => {
    if (part.type === 'Assertion' || !mayBeEmpty(part)) return '';
    fences++;
    return `\\k<${FENCE}>`;
  };
  const write = (part: Part): string => {
    if (part.type === 'Quantifier') return write(part.element) + part.raw.slice(part.element.raw.length);
    if (hasAlternatives(part)) {
      return `${part.raw.slice(0, part.alternatives[0]!.start - part.start)}${either(part.alternatives)})`;
    }
    // With one more group, which has a name, `\2` and `\k` could change their meaning.
    if (part.type === 'Character') return escapeUnit(part.value);
    return part.type === 'CharacterClass'
      ? part.raw.replace(/\\./g, (pair) => (pair === '\\k' ? 'k' : pair))
      : part.raw;
  };
  const source = either(parse(pattern).alternatives);
  return fences > MOST_UNFENCED_PARTS ? new RegExp(`(?:${source})(?<${FENCE}>)`, pattern.flags) : pattern;
}

/** The linear engine cannot ignore case, so the usual one is asked which characters an atom takes. */
function createAtomWriter(flags: string): (atom: Atom) => string {
  const everyUnit = Buffer.from(Uint16Array.from({ length: CODE_UNITS }, (_, unit) => unit).buffer).toString('utf16le');
  const classes = new Map<string, string>();
  return (atom) => {
    const source = atom.type === 'Character' ? escapeUnit(atom.value) : atom.raw;
    if (!flags.includes('i') || atom.type === 'CharacterSet') return source;
    if (!classes.has(source)) {
      const runs = [...everyUnit.matchAll(new RegExp(`${source}+`, 'gi'))];
      const ranges = runs.map((run) => `${escapeUnit(run.index)}-${escapeUnit(run.index + run[0].length - 1)}`);
      classes.set(source, `[${ranges.join('')}]`);
    }
    return classes.get(source)!;
  };
}

const copiesOf = ({ min, max }: AST.Quantifier): number => (Number.isFinite(max) ? max : min + 1);
const isHuge = (part: AST.Quantifier): boolean => copiesOf(part) * atomsIn(part.element) > MOST_ATOMS_A_REPEAT;

/** Once the counts are written out. */
function atomsIn(part: Part | AST.Pattern): number {
  if (part.type === 'Quantifier') {
    const once = atomsIn(part.element);
    return copiesOf(part) * once > MOST_ATOMS_A_REPEAT ? once : copiesOf(part) * once;
  }
  const inner = 'alternatives' in part ? part.alternatives.flatMap(({ elements }) => elements) : [];
  return Math.max(
    1,
    inner.map(atomsIn).reduce((sum, atoms) => sum + atoms, 0),
  );
}

function plainRuns({ alternatives }: AST.Pattern, flags: string): RegExp[] {
  const runs = [''];
  for (const part of alternatives.length === 1 ? alternatives[0]!.elements : []) {
    if (hasAlternatives(part) || part.type === 'Quantifier' || part.type === 'Backreference') runs.push('');
    else runs[runs.length - 1] += part.type === 'Character' ? escapeUnit(part.value) : part.raw;
  }
  return runs.filter(Boolean).map((run) => new RegExp(run, flags));
}

export function linearForm(pattern: RegExp): LinearForm {
  const tree = parse(pattern);
  const writeAtom = createAtomWriter(pattern.flags);
  let isExact = true;
  const loosely = (source: string): string => {
    isExact = false;
    return source;
  };
  const either = (alternatives: readonly AST.Alternative[]): string =>
    `(?:${alternatives.map(({ elements }) => elements.map(write).join('')).join('|')})`;
  // The engine takes only small counts, and few of them inside each other.
  const repeat = (quantifier: AST.Quantifier): string => {
    const { element, min, max, greedy } = quantifier;
    const once = write(element);
    const lazily = greedy ? '' : '?';
    if (isHuge(quantifier)) return loosely(`${once}*`);
    const optional = Number.isFinite(max) ? `${once}?${lazily}`.repeat(max - min) : `${once}*${lazily}`;
    return once.repeat(min) + optional;
  };
  const write = (part: Part): string => {
    if (part.type === 'Quantifier') return repeat(part);
    if (part.type === 'Backreference') return loosely('(?:[^]*)');
    if (part.type === 'Assertion') return hasAlternatives(part) ? loosely('(?:)') : part.raw;
    if (part.type === 'Group' && part.modifiers) return loosely('(?:[^]*)');
    return hasAlternatives(part) ? either(part.alternatives) : writeAtom(part);
  };
  const linear = atomsIn(tree) > MOST_ATOMS ? null : compileLinear(either(tree.alternatives));
  return { needs: plainRuns(tree, pattern.flags), pattern: linear, isExact: isExact && linear !== null };
}

function compileLinear(source: string): RegExp | null {
  setV8Flag('--enable-experimental-regexp-engine');
  try {
    const flags: string = 'glm';
    return new RegExp(source, flags);
  } catch {
    return null;
  }
}
