// java.util.logging writes a header on one line, and `LEVEL: message` on the next.
import { DEBUG, ERROR, INFO, type LevelNames, WARNING } from '../../record/levels.ts';
import { COLON } from '../ascii.ts';
import { NO_LEVEL, type Shape } from '../dialect.ts';
import { byteAt } from '../time/byte-runs.ts';
import type { LevelWords } from './level-words.ts';

const MAX_NAME_BYTES = 24;
/** It writes a level's name in the language of the machine. */
const TRANSLATIONS: ReadonlyArray<readonly [number, RegExp]> = [
  [ERROR, /^(?:SCHWERWIEGEND|GRAVE|ALLVARLIG): /],
  [WARNING, /^(?:WARNUNG|AVERTISSEMENT|ADVERT[EÊ]NCIA|AVVERTENZA|VARNING): /],
  [INFO, /^(?:INFOS|INFORMA(?:CIÓN|ZIONI|ÇÕES)|KONFIGURATION): /],
  [DEBUG, /^(?:FEIN(?:ER)?|PRÉCIS|DETALLADO): /],
];

function translatedLevel(text: string): number | undefined {
  return TRANSLATIONS.find(([, names]) => names.test(text))?.[0];
}

/** The level that a second line opens with, or NO_LEVEL. */
export function levelOfSecondLine(levels: LevelWords, bytes: Buffer, start: number, end: number): number {
  const nameEnd = levels.endOf(bytes, start, end);
  if (byteAt(bytes, nameEnd, end) === COLON && levels.isCapitalLevelAt(bytes, start, end))
    return levels.levelOf(bytes, start, nameEnd);
  return translatedLevel(bytes.toString('utf8', start, Math.min(end, start + MAX_NAME_BYTES))) ?? NO_LEVEL;
}

export function withLevelBelow(firstLine: Shape, names: LevelNames): Shape {
  return {
    continuable: true,
    hasOwnHeader: true,
    hasLevelBelow: true,
    describe: () => ['It was read by the known format of java.util.logging, whose two lines no --format describes.'],
    decode(text, record, now) {
      firstLine.decode(text, record, now);
      const [prefix, name] = /^([A-Z]{2}[\p{L}\w]{0,22}): ?/u.exec(record.message) ?? [];
      if (name === undefined) return;
      const known = names.numberOf(name);
      const levelno = known ?? translatedLevel(prefix!);
      if (levelno === undefined) return;
      record.level = known === null ? names.nameOf(levelno) : names.canonical(name);
      record.levelno = levelno;
      record.message = record.message.slice(prefix!.length);
    },
  };
}
