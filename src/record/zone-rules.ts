// The two ways in which the C library is told a time zone: a POSIX `TZ` string, and a TZif file (RFC 8536).

export interface ZoneTime {
  /** Seconds east of UTC. */
  readonly offset: number;
  readonly name: string;
}

/** What holds at so many seconds since the epoch. */
export type ZoneRules = (seconds: number) => ZoneTime;

const HOUR = 3600;
const DAY = 24 * HOUR;
const NAME = '([A-Za-z]{3,}|<[A-Za-z\\d+-]{3,}>)';
const SPAN = '([+-]?\\d{1,3}(?::\\d\\d?){0,2})';
const CHANGE = `,(J?\\d{1,3}|M\\d\\d?\\.[1-5]\\.[0-6])(?:/${SPAN})?`;
const POSIX_ZONE = new RegExp(`^${NAME}${SPAN}(?:${NAME}${SPAN}?(?:${CHANGE}${CHANGE})?)?$`);
const HEADER_BYTES = 44;

function secondsIn(span: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = span.split(':').map(Number);
  return (span.startsWith('-') ? -1 : 1) * (Math.abs(hours) * HOUR + minutes * 60 + seconds);
}

/** The midnight of a rule's day, as if the clocks showed UTC. */
function dayOfRule(rule: string, year: number): number {
  const on = (month: number, day: number): number => Date.UTC(year, month - 1, day) / 1000;
  const [number = 0, week = 0, weekday = 0] = rule.replace(/^[JM]/, '').split('.').map(Number);
  // `J` counts from 1, and never counts 29 February.
  if (rule.startsWith('J')) return number < 60 ? on(1, number) : on(3, number - 59);
  if (!rule.startsWith('M')) return on(1, number + 1);
  const day = on(number, 1 + ((weekday - new Date(on(number, 1) * 1000).getUTCDay() + 7) % 7) + 7 * (week - 1));
  return day < on(number + 1, 1) ? day : day - 7 * DAY;
}

/** For `CET-1CEST,M3.5.0,M10.5.0/3` and the like. */
export function posixZone(text: string): ZoneRules | null {
  const match = POSIX_ZONE.exec(text);
  if (!match) return null;
  const [, name, west, summerName, summerWest, from = 'M3.2.0', fromTime = '2', to = 'M11.1.0', toTime = '2'] = match;
  const bare = (quoted: string): string => quoted.replace(/[<>]/g, '');
  const winter = { name: bare(name!), offset: 0 - secondsIn(west!) };
  if (!summerName) return () => winter;
  const summer = { name: bare(summerName), offset: summerWest ? 0 - secondsIn(summerWest) : winter.offset + HOUR };
  return (seconds) => {
    const year = new Date(seconds * 1000).getUTCFullYear();
    const start = dayOfRule(from, year) + secondsIn(fromTime) - winter.offset;
    const end = dayOfRule(to, year) + secondsIn(toTime) - summer.offset;
    const isSummer = start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end;
    return isSummer ? summer : winter;
  };
}

/** Throws when the bytes are no zone file of version 2 or later. */
export function zoneFile(bytes: Buffer): ZoneRules {
  const layoutAt = (header: number, timeBytes: number) => {
    if (bytes.toString('latin1', header, header + 4) !== 'TZif') throw new RangeError('not a zone file');
    const count = (index: number): number => bytes.readUInt32BE(header + 20 + 4 * index);
    const timesAt = header + HEADER_BYTES;
    const kindsAt = timesAt + count(3) * timeBytes;
    const typesAt = kindsAt + count(3);
    const namesAt = typesAt + count(4) * 6;
    const end = namesAt + count(5) + count(2) * (timeBytes + 4) + count(1) + count(0);
    if (end > bytes.length) throw new RangeError('not a whole zone file');
    return { changes: count(3), timesAt, kindsAt, typesAt, namesAt, end };
  };
  // The same data comes first with 32-bit times.
  const { changes, timesAt, kindsAt, typesAt, namesAt, end } = layoutAt(layoutAt(0, 4).end, 8);
  const typeAt = (kind: number): ZoneTime => {
    const nameAt = namesAt + bytes.readUInt8(typesAt + 6 * kind + 5);
    const name = bytes.toString('latin1', nameAt, bytes.indexOf(0, nameAt));
    return { offset: bytes.readInt32BE(typesAt + 6 * kind), name };
  };
  const first = typeAt(0);
  const periods = Array.from({ length: changes }, (_, index) => ({
    from: Number(bytes.readBigInt64BE(timesAt + 8 * index)),
    time: typeAt(bytes[kindsAt + index]!),
  }));
  const afterwards = posixZone(bytes.toString('latin1', end).trim());
  return (seconds) => {
    const index = periods.findLastIndex(({ from }) => from <= seconds);
    return afterwards && index === changes - 1 ? afterwards(seconds) : (periods[index]?.time ?? first);
  };
}
