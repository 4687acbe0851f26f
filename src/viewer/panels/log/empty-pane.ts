import { thresholdName } from '../../../filter/level-spec.ts';
import { type LevelNames, OFF } from '../../../record/levels.ts';
import { ROOT_NAME } from '../../../record/logger-table.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmlessLine } from '../../../render/harmless.ts';
import type { ViewerState } from '../../state.ts';
import { type Line, lineWidth, span, wrap } from '../../text/spans.ts';
import type { Look } from '../../text/styles.ts';

export interface EmptyFacts {
  readonly total: number;
  /** The position of the next record to arrive. */
  readonly end: number;
  readonly isSearching: boolean;
  /** Whether any record got as far as the text filter and the time range. */
  readonly hasSearched: boolean;
  readonly advice: readonly string[];
  readonly levelNames: LevelNames;
}

/** A filter that hides records, and the key that undoes it. */
type Culprit = readonly [filter: string, key: string, undoing: string];

const LONGEST_QUOTE = 120;

function quoted(text: string): string {
  return harmlessLine(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

function culpritsOf(state: ViewerState, facts: EmptyFacts): Culprit[] {
  const { query, since, until, subtrees, levels } = state.filters;
  const cleared: Culprit = ['Everything before Ctrl-L is hidden.', 'Ctrl-L', 'brings it back'];
  if (state.hiddenBefore >= facts.end) return [cleared];
  const culprits: Culprit[] = [];
  if (facts.hasSearched) {
    if (query)
      culprits.push([
        `Nothing matches the filter ${quoted(query)}`,
        'Esc',
        state.overlay?.kind === 'filter' ? 'drops it' : 'clears it',
      ]);
    if (since !== null || until !== null) culprits.push(['The time range hides records.', 'X', 'clears every filter']);
  } else {
    if (subtrees.length > 0) {
      culprits.push([
        `Only ${quoted(subtrees.join(', '))} is shown.`,
        'Enter',
        'on it in the tree shows everything again',
      ]);
    }
    for (const [name, level] of [...levels].filter(([, each]) => each > 0).slice(-3)) {
      const where = name === ROOT_NAME && state.focus === 'log' ? '' : 'on it in the tree ';
      const threshold = thresholdName(level, facts.levelNames);
      const filter = level === OFF ? `${quoted(name)} is off.` : `The level of ${quoted(name)} is ${threshold}.`;
      culprits.push([filter, '0', `${where}takes that setting away`]);
    }
  }
  return state.hiddenBefore > 0 ? [...culprits, cleared] : culprits;
}

function paragraphs(state: ViewerState, facts: EmptyFacts, look: Look): Line[] {
  if (facts.total === 0) {
    // Indented advice is something to type.
    return facts.advice.map((text) => [span(harmlessLine(text), text.startsWith(' ') ? look.accent : undefined)]);
  }
  if (facts.isSearching) return [[span('Searching…', look.faint)]];
  const heading = facts.total === 1 ? 'The only record is hidden' : `All ${exactCount(facts.total)} records are hidden`;
  const reasons = culpritsOf(state, facts).flatMap(([filter, key, undoing]): Line[] => [
    [],
    [span(filter)],
    [span(key, look.accent), span(` ${undoing}`, look.faint)],
  ]);
  return [[span(heading, look.strong)], ...reasons];
}

/** Says why the log pane is empty and what to do about it, in the middle of the pane. */
export function emptyPane(state: ViewerState, facts: EmptyFacts, width: number, height: number, look: Look): Line[] {
  const wrapped = paragraphs(state, facts, look).flatMap((line) => wrap(line, width));
  const lines = wrapped.length > height ? wrapped.filter((line) => lineWidth(line) > 0) : wrapped;
  const margin = span(' '.repeat(Math.max(0, Math.ceil((width - Math.max(0, ...lines.map(lineWidth))) / 2))));
  const above = Array.from({ length: Math.max(0, Math.floor((height - lines.length) * 0.4)) }, (): Line => []);
  return [...above, ...lines.map((line) => [margin, ...line])].slice(0, height);
}
