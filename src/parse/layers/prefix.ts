import { type LevelNames, SYSLOG_LEVELS } from '../../record/levels.ts';
import { exactNumber, type FieldValue } from '../../record/log-record.ts';
import { startsWith } from '../ascii.ts';
import type { Carrier, Envelope, LineText } from './carrier.ts';

type Groups = Readonly<Record<string, string | undefined>>;

/** A carrier that writes a prefix, as data. */
export interface Prefix extends Omit<Carrier, 'peel'> {
  /**
   * What it writes, in any of these ways. The groups `time`, `priority`, `level`, `tag` and `structuredData` have their
   * syslog meanings, and `partial` marks part of a line. Any other is a field, and those in `writer` name the writer.
   */
  readonly patterns: readonly RegExp[];
  readonly writer?: readonly string[];
  /** Further groups that tell writers apart. */
  readonly apart?: readonly string[];
  /** It is the same in all of a writer's lines, and ends at its last space whatever follows, so it can be remembered. */
  readonly isSteady?: boolean;
}

const MAX_PREFIX_BYTES = 320;
const MAX_STRUCTURED_DATA = 64 * 1024;
const MAX_PRIORITY = 191;
const MAX_REMEMBERED = 16;
const FACILITIES = `kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock
  local0 local1 local2 local3 local4 local5 local6 local7`.split(/\s+/);
const ESCAPED_CONTROL = /#0(?:12|11|15|33)/g;
const NOT_A_WRITER = /^(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERR(?:OR)?|CRIT(?:ICAL)?|FATAL|SEVERE)$/i;

function utf8(latin1: string): string {
  return /[\x80-\xff]/.test(latin1) ? Buffer.from(latin1, 'latin1').toString() : latin1;
}

function* structuredFields(text: string): Iterable<readonly [string, FieldValue]> {
  for (const [, id, parameters] of text.matchAll(/\[([^\s\]"]+)((?:[^\]"]|"(?:[^"\\]|\\.)*")*)\]/gy)) {
    const pairs = [...parameters!.matchAll(/ ([^\s="]+)="((?:[^"\\]|\\.)*)"/g)];
    yield [id!, new Map(pairs.map(([, key, value]) => [key!, value!.replace(/\\(["\\\]])/g, '$1')]))];
  }
}

function* fieldsOf(groups: Groups): Iterable<readonly [string, FieldValue]> {
  for (const [name, value] of Object.entries(groups)) {
    if (!value || value === '-' || name === 'time' || name === 'level' || name === 'tag' || name === 'partial')
      continue;
    if (name === 'priority') yield ['facility', FACILITIES[Number(value) >> 3]!];
    else if (name === 'structuredData') yield* structuredFields(utf8(value));
    else yield [name, /^(0|[1-9]\d*)$/.test(value) ? exactNumber(value) : utf8(value)];
  }
}

/** A syslog daemon writes a message's newlines and tabs in octal, and Python ends a message with a NUL. */
function restoreMessage(line: LineText): void {
  const end = line.end > line.start && line.bytes[line.end - 1] === 0 ? line.end - 1 : line.end;
  line.setText(line.bytes, line.start, end);
  if (!line.text().includes('#0')) return;
  const text = line.text().toString('latin1');
  // `order #012` and `#01234` are someone's numbers.
  if (!/\S#012(?!\d{1,3}(?![-:\d]))|#033\[|^#011/.test(text)) return;
  const restored = Buffer.from(
    text.replace(ESCAPED_CONTROL, (code) => String.fromCharCode(Number.parseInt(code.slice(1), 8))),
    'latin1',
  );
  line.setText(restored, 0, restored.length);
  line.dropColours();
}

function joined(groups: Groups, names: readonly string[], separator: string): string | undefined {
  let text: string | undefined;
  for (const name of names) {
    const value = groups[name];
    if (value && value !== '-') text = text === undefined ? value : text + separator + value;
  }
  return text;
}

function envelopeOf(groups: Groups, { writer = [], apart = [] }: Prefix, levelNames: LevelNames): Envelope | null {
  const { time, priority, level, tag, host } = groups;
  // A level where a name would be shows a program's own layout, which merely looks like the prefix.
  for (const name of writer) if (NOT_A_WRITER.test(groups[name] ?? '')) return null;
  if (Number(priority) > MAX_PRIORITY || (host !== undefined && NOT_A_WRITER.test(host))) return null;
  const label = joined(groups, writer, '/');
  const others = joined(groups, apart, ' ');
  return {
    fields: () => fieldsOf(groups),
    origin: others === undefined ? label : `${label} ${others}`,
    label: label && utf8(label),
    time: time && utf8(time),
    levelno: priority ? SYSLOG_LEVELS[Number(priority) % 8] : (level && levelNames.numberOf(level)) || undefined,
    isPartial: groups.partial !== undefined,
    logger: tag && tag !== '-' ? utf8(tag) : undefined,
  };
}

export function carrierOf(prefix: Prefix, levelNames: LevelNames): Carrier {
  const { name, timeField, loggerField, carriesMessages, spills, patterns, isSteady } = prefix;
  const remembered: Array<{ readonly text: string; readonly envelope: Envelope }> = [];
  return {
    name,
    timeField,
    loggerField,
    carriesMessages,
    spills,
    peel(line) {
      const { bytes, start } = line;
      for (const { text, envelope } of remembered) {
        if (!startsWith(bytes, start, line.end, text)) continue;
        line.start += text.length;
        return envelope;
      }
      const most = bytes[start] === 0x3c ? MAX_STRUCTURED_DATA : MAX_PREFIX_BYTES;
      const text = bytes.toString('latin1', start, Math.min(line.end, start + most));
      for (const pattern of patterns) {
        const match = pattern.exec(text);
        const envelope = match && envelopeOf(match.groups ?? {}, prefix, levelNames);
        if (!envelope) continue;
        if (isSteady && match[0].endsWith(' ') && remembered.length < MAX_REMEMBERED)
          remembered.push({ text: bytes.toString('latin1', start, start + match[0].length), envelope });
        line.start += match[0].length;
        if (carriesMessages) restoreMessage(line);
        return envelope;
      }
      return null;
    },
  };
}
