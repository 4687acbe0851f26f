import type { LevelNames } from '../../record/levels.ts';
import type { LogRecord } from '../../record/log-record.ts';
import { COLON } from '../ascii.ts';
import { NO_LEVEL, type Shape } from '../dialect.ts';
import type { LevelWords } from '../layout/level-words.ts';
import { byteAt } from '../time/byte-runs.ts';
import { layoutOfTemplate } from './template.ts';

/** The first of java.util.logging's two lines. The second is `LEVEL: message`. */
export const JAVA_UTIL_LOGGING = layoutOfTemplate({
  name: 'java.util.logging',
  header: '{:time}{after:M} {:noLevel}{name:word} {funcName:token}{:end}',
});

/** The level that a second line opens with, or NO_LEVEL. */
export function levelOfSecondLine(levels: LevelWords, bytes: Buffer, start: number, end: number): number {
  const nameEnd = levels.endOf(bytes, start, end);
  const isLevel = byteAt(bytes, nameEnd, end) === COLON && levels.isCapitalLevelAt(bytes, start, end);
  return isLevel ? levels.levelOf(bytes, start, nameEnd) : NO_LEVEL;
}

export class JavaUtilLoggingShape implements Shape {
  readonly continuable = true;

  constructor(
    private readonly firstLine: Shape,
    private readonly names: LevelNames,
  ) {}

  decode(text: string, record: LogRecord, now: number): void {
    this.firstLine.decode(text, record, now);
    const [prefix, name] = /^([A-Z]{2}\w{0,22}): ?/.exec(record.message) ?? [];
    const levelno = name === undefined ? null : this.names.numberOf(name);
    if (levelno === null) return;
    record.level = this.names.canonical(name!);
    record.levelno = levelno;
    record.message = record.message.slice(prefix!.length);
  }
}
