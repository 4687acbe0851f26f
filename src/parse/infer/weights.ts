/**
 * All that inference believes, in one place. A weight is roughly the logarithm of how much likelier a clue is in a
 * header than in a message. A reading counts when its weights add up to more than zero.
 */
export const WEIGHTS = {
  // Is this word the line's level?
  capitals: 3,
  lowerCase: -1.5,
  titleCase: -2.5,
  letter: -2,
  rareName: -1.5,
  unknownName: -6.5,
  bracketed: 4.5,
  fenced: 2,
  fencedAlike: 1.5,
  besideFullTime: 2,
  afterGoTime: 5,
  quoted: -8,
  afterLevel: -9,
  afterLevelAtOnce: -5,

  // What stands before a level or a time.
  nameBefore: -0.5,
  looseWordBefore: -1,
  proseBefore: -0.7,
  stopWordBefore: -5,
  codeBefore: -4,

  // Does the line start a record?
  withTime: 1,
  withoutTime: -4,
  bareLetter: -4,
  noMessage: -2,
  levelAlone: -8,
  indented: -30,
  fullTime: 5,
  clock: 3,
  doubtfulTime: -1,
  timeAfterWord: -4,
  timeEndsLine: -6,
  namesAlone: -4,

  // What the source's other lines say. The first three count once for each line, up to `mostLevelWitnesses`.
  sameLevelPlace: 1.3,
  noLevel: -1.8,
  sameOpening: 1,
  levelVaries: 6,
  levelIsNumber: -20,
  timeInEveryLine: 8,
  knownLevelThere: 8,
  lacksPart: -3,
  lacksLoneWord: -8,
  beforeManyWords: 2.5,
  steadyNumber: 2.5,
  mostLevelWitnesses: 3,
  mostPartWitnesses: 6,

  // Is the next part more of the header? Each value costs this much first, so in doubt it stays in the message.
  value: -2,
  time: 8,
  partialTime: 2.5,
  timeOpensMessage: -2,
  timeBeforeVerb: -3,
  secondTime: -10,
  dottedName: 4.3,
  resource: 1.5,
  file: 3,
  origin: 6,
  identifier: 1.5,
  plainWord: -0.2,
  capitalisedWord: -2,
  proseWord: -0.7,
  stopWord: -3,
  code: -1,
  number: 0.5,
  longNumber: 1.4,
  smallFraction: -2,
  threadNumber: 5,
  lineNumber: 4,
  counts: -3,
  beforeSentence: 2.5,
  beforeGerund: 1.5,
  beforeVerb: -1.5,
  padded: 2.5,
  secondName: -3,
  afterBracketedName: -1,
  afterBareLevel: -4.2,
  afterOrigin: 1.5,
  unfenced: -2.5,
  afterWholeHeader: -2,
  label: 6,
  ownLabel: 0.5,
  endsLine: -4,

  brackets: 3.5,
  otherBrackets: -1,
  originInside: 3,
  phraseInside: -1,
  proseInside: -3,
  measureInside: -4,
  bracketsAfterWholeHeader: -4,
  tagAfterOrigin: -4,
  attached: 5.5,
  call: 0.8,

  separator: 2.7,
  repeatedSeparator: 4,
  tightSeparator: 0.5,
  oddSeparator: -3,
  changedSeparator: -2.5,
} as const;

export type Clue = keyof typeof WEIGHTS;

/** Adds up the clues that are present. A number counts a clue so many times. */
export function weigh(clues: Partial<Record<Clue, boolean | number>>): number {
  let sum = 0;
  for (const clue in clues) sum += WEIGHTS[clue as Clue] * Number(clues[clue as Clue] ?? 0);
  return sum;
}
