// java.util.logging writes a header on one line, and `LEVEL: message` on the next.
import type { LevelNames } from '../../record/levels.ts';
import { COLON } from '../ascii.ts';
import { NO_LEVEL, type Shape } from '../dialect.ts';
import { byteAt } from '../time/byte-runs.ts';
import type { LevelWords } from './level-words.ts';

/** The level that a second line opens with, or NO_LEVEL. */
export function levelOfSecondLine(levels: LevelWords, bytes: Buffer, start: number, end: number): number {
  const nameEnd = levels.endOf(bytes, start, end);
  const isLevel = byteAt(bytes, nameEnd, end) === COLON && levels.isCapitalLevelAt(bytes, start, end);
  return isLevel ? levels.levelOf(bytes, start, nameEnd) : NO_LEVEL;
}

export function withLevelBelow(firstLine: Shape, names: LevelNames): Shape {
  return {
    continuable: true,
    hasOwnHeader: true,
    hasLevelBelow: true,
    describe: (line) => firstLine.describe(line),
    decode(text, record, now) {
      firstLine.decode(text, record, now);
      const [prefix, name] = /^([A-Z]{2}\w{0,22}): ?/.exec(record.message) ?? [];
      const levelno = name === undefined ? null : names.numberOf(name);
      if (levelno === null) return;
      record.level = names.canonical(name!);
      record.levelno = levelno;
      record.message = record.message.slice(prefix!.length);
    },
  };
}
