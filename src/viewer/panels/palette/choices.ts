import Fuse from 'fuse.js';
import type { LoggerTable } from '../../../record/logger-table.ts';
import type { Action } from '../panel.ts';

export type Choice =
  | { readonly kind: 'logger'; readonly title: string; readonly id: number }
  | { readonly kind: 'command'; readonly title: string; readonly remark: string; readonly run: Action };

const MOST_CHOICES = 100;
// Fuse takes about 20 µs a name, so among very many it only ranks those that have the typed letters in order.
const MOST_RANKED = 600;
const LONGEST_TITLE = 120;

function hasLettersInOrder(title: string, letters: string): boolean {
  const lower = title.toLowerCase();
  let at = -1;
  for (const letter of letters) {
    at = lower.indexOf(letter, at + 1);
    if (at < 0) return false;
  }
  return true;
}

function loggerChoices(loggers: LoggerTable, accepts: (title: string) => boolean, limit: number): Choice[] {
  const choices: Choice[] = [];
  for (let id = 0; id < loggers.size && choices.length < limit; id++) {
    const title = loggers.titleOf(id).slice(-LONGEST_TITLE);
    if (loggers.isListed(id) && accepts(title)) choices.push({ kind: 'logger', title, id });
  }
  return choices;
}

/** The loggers and commands that the text may mean, best first. Typos are forgiven, and so are letters left out. */
export function findChoices(loggers: LoggerTable, commands: readonly Choice[], typed: string): Choice[] {
  const text = typed.trim().toLowerCase().slice(0, LONGEST_TITLE);
  if (text === '') {
    const byName = loggerChoices(loggers, () => true, MOST_CHOICES).slice(1);
    return [...byName.sort((left, right) => (left.title < right.title ? -1 : 1)), ...commands];
  }
  const isAbbreviated = (title: string): boolean => hasLettersInOrder(title, text);
  const isContained = (title: string): boolean => title.toLowerCase().includes(text);
  let names = loggerChoices(loggers, loggers.size > MOST_RANKED ? isContained : () => true, MOST_RANKED);
  if (names.length === 0) names = loggerChoices(loggers, isAbbreviated, MOST_RANKED);
  const fuse = new Fuse([...names, ...commands], { keys: ['title'], threshold: 0.35, ignoreLocation: true });
  const found = fuse.search(text).map(({ item }) => item);
  // A name that ends in the text is the logger meant, rather than one of those under it.
  const exact = found.filter(({ kind, title }) => kind === 'logger' && `.${title.toLowerCase()}`.endsWith(`.${text}`));
  const abbreviated = names
    .filter(({ title }) => isAbbreviated(title))
    .sort((left, right) => left.title.length - right.title.length);
  const contained = found.filter(({ title }) => isContained(title));
  return [...new Set([...exact, ...contained, ...abbreviated, ...found])].slice(0, MOST_CHOICES);
}
