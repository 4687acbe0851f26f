import type { Micros } from '../../record/log-record.ts';
import { exactNumber, type FieldValue, type LogRecord } from '../../record/log-record.ts';
import type { Dissection } from '../dialect.ts';
import { NO_LEVEL, type Shape } from '../dialect.ts';
import { addAccessFields } from '../formats/access-line.ts';
import { resolveTime } from '../time/resolve-time.ts';
import { formatOfMatch } from './format-of-match.ts';
import { FILE_AND_FUNCTION, isLoggerRole, type Layout, LOGGER, LOGGER_AND_FUNCTION, Op } from './layout.ts';
import type { LayoutMatcher } from './layout-matcher.ts';
import { dissectMatch } from './layout-pattern.ts';

const scratch = Buffer.allocUnsafeSlow(16 * 1024);

/** A line as the bytes that a layout runs over. It is good until the next one is made. */
class EncodedLine {
  readonly bytes: Buffer;
  readonly length: number;

  constructor(private readonly text: string) {
    const fits = text.length * 3 <= scratch.length;
    this.bytes = fits ? scratch : Buffer.from(text);
    this.length = fits ? scratch.write(text) : this.bytes.length;
  }

  slice(start: number, end: number): string {
    return this.length === this.text.length ? this.text.slice(start, end) : this.bytes.toString('utf8', start, end);
  }
}

function firstLineOf(text: string): string {
  const end = text.indexOf('\n');
  return end === -1 ? text : text.slice(0, end);
}

function fieldValue(text: string): FieldValue {
  return /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? exactNumber(text) : text;
}

function addPairs(text: string, record: LogRecord): void {
  for (const pair of text.trim().split(/ +(?=[\w.]+=)/)) {
    const equals = pair.indexOf('=');
    if (equals > 0)
      record.fields.set(pair.slice(0, equals), fieldValue(pair.slice(equals + 1).replace(/^'(.*)'$/, '$1')));
  }
}

/** Decodes the records of one layout by running it again. */
export class LayoutShape implements Shape {
  readonly continuable: boolean;
  readonly hasOwnHeader: boolean;
  readonly namesLevel: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly matcher: LayoutMatcher,
    private readonly origin: string,
  ) {
    this.continuable = layout.continuable;
    this.hasOwnHeader = layout.timeStep !== -1 || layout.loggerStep !== -1;
    this.namesLevel = layout.hasLevel;
  }

  describe(first: string): string[] {
    const { layout, matcher } = this;
    const line = Buffer.from(first);
    if (!matcher.match(layout, line, 0, line.length)) return [];
    const format = formatOfMatch(layout, matcher, line).replaceAll("'", `'\\''`);
    return [`It was read by ${this.origin}. To correct that, change this and pass it back:`, `--format '${format}'`];
  }

  dissect(line: Buffer): Dissection | null {
    return dissectMatch(this.layout, this.matcher, line);
  }

  timeOf(value: FieldValue, now: number): Micros | null {
    const { bytes, length } = new EncodedLine(String(value));
    const isTime = this.matcher.readTime(bytes, 0, length) === length;
    return isTime ? resolveTime(this.matcher.time, now, this.layout.dateOrder) : null;
  }

  decode(text: string, record: LogRecord, now: number): void {
    const { layout, matcher } = this;
    const first = firstLineOf(text);
    const line = new EncodedLine(first);
    if (!matcher.match(layout, line.bytes, 0, line.length)) {
      record.message = text;
      return;
    }
    const lacksTrailer = matcher.matchedSteps < layout.steps.length;
    for (let index = 0; index < matcher.matchedSteps; index++) this.store(index, line, record, now);
    if (record.levelno === null && matcher.levelno !== NO_LEVEL) {
      record.levelno = matcher.levelno;
      record.level ??= matcher.levelNames.nameOf(matcher.levelno);
    }
    const start = line.slice(matcher.messageStart, matcher.messageEnd);
    const rest = text.slice(first.length);
    const more = lacksTrailer && rest !== '' ? this.withoutTrailer(rest, record, now) : rest;
    record.message = start === '' ? withoutMargin(more.slice(1)) : start + more;
    addAccessFields(start, record);
  }

  /** A message of several lines pushes the trailer to its last. A scan never saw it, so it gives only fields. */
  private withoutTrailer(lines: string, record: LogRecord, now: number): string {
    const { layout, matcher } = this;
    const lastStart = lines.lastIndexOf('\n') + 1;
    const line = new EncodedLine(lines.slice(lastStart));
    if (!matcher.matchTrailer(layout, line.bytes, 0, line.length)) return lines;
    for (let index = layout.headerLength; index < layout.steps.length; index++) {
      const { op, role } = layout.steps[index]!;
      if (op !== Op.Level && index !== layout.loggerStep) this.store(index, line, record, now);
      else record.fields.set(role || 'levelname', line.slice(matcher.starts[index]!, matcher.ends[index]!));
    }
    return lines.slice(0, lastStart) + line.slice(0, matcher.messageEnd);
  }

  private store(index: number, line: EncodedLine, record: LogRecord, now: number): void {
    const { layout, matcher } = this;
    const { op, role } = layout.steps[index]!;
    if (op === Op.Time && role === '') {
      matcher.readTime(line.bytes, matcher.starts[index]!, line.length);
      record.time = resolveTime(matcher.time, now, layout.dateOrder);
    }
    if (role === '' && op !== Op.Level && op !== Op.Pairs) return;
    const value = line.slice(matcher.starts[index]!, matcher.ends[index]!);
    if (op === Op.Level) {
      record.level = matcher.levelNames.canonical(value);
      record.levelno = matcher.levelNames.numberOf(value);
    } else if (op === Op.Pairs) {
      addPairs(value, record);
    } else if (value !== '') {
      storeValue(isLoggerRole(role) && index !== layout.loggerStep ? 'logger' : role, value, record);
    }
  }
}

function storeValue(role: string, value: string, record: LogRecord): void {
  if (role === LOGGER) {
    record.logger = value;
  } else if (role === LOGGER_AND_FUNCTION || role === FILE_AND_FUNCTION) {
    const dot = value.lastIndexOf('.');
    storeValue(role === FILE_AND_FUNCTION ? 'filename' : LOGGER, dot > 0 ? value.slice(0, dot) : value, record);
    if (dot > 0) record.fields.set('funcName', value.slice(dot + 1));
  } else if (role === 'msecs' && record.time !== null) {
    if (record.time % 1e6 === 0) record.time += (Math.round(Number(value.replace(/^\D/, '')) * 1000) || 0) % 1e6;
  } else if (value !== '-') {
    record.fields.set(role, fieldValue(value));
  }
}

/** A message that starts below its header may be indented as a whole. */
function withoutMargin(lines: string): string {
  const margin = /^[ \t]*/.exec(lines)![0];
  return margin === '' ? lines : lines.slice(margin.length).replaceAll(`\n${margin}`, '\n');
}
