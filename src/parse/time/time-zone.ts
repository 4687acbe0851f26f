import { normalize, resolve, sep } from 'node:path';
import { localOffset, offsetOfReading } from '../../record/local-zone.ts';
import { UsageError } from '../../record/problems.ts';
import type { Source } from '../../record/source.ts';

/** The instant at which a zone's clocks show `wall`, a reading given as if it were UTC. Both are in milliseconds. */
export type TimeZone = (wall: number) => number;

/** Clocks change on a quarter of an hour, so one offset holds for all of it. */
const QUARTER_HOUR = 15 * 60;
const FIXED_OFFSET = /^(?:Z|UTC|GMT)?(?:([+-])([01]?\d)(?::?([0-5]\d))?)?$/i;

/** A zone from its offset at each moment, both in seconds. */
function zoneWith(offsetAt: (moment: number) => number): TimeZone {
  let [cachedQuarter, offset] = [Number.NaN, 0];
  return (wall) => {
    const quarter = Math.floor(wall / 1000 / QUARTER_HOUR) * QUARTER_HOUR;
    if (quarter !== cachedQuarter) [cachedQuarter, offset] = [quarter, offsetOfReading(quarter, offsetAt)];
    return wall - offset * 1000;
  };
}

export const LOCAL_ZONE = zoneWith(localOffset);

/** `+02:00`, `UTC-5`: seconds east of UTC. */
function fixedOffset(text: string): number | null {
  const [whole, sign, hours = 0, minutes = 0] = FIXED_OFFSET.exec(text) ?? [];
  return whole ? (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes)) : null;
}

function namedZone(timeZone: string): TimeZone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return zoneWith((moment) => fixedOffset(/GMT(?:.\d\d:\d\d)?/.exec(format.format(moment * 1000))![0])!);
}

/** `Europe/Berlin`, `UTC`, `+05:30` or `local`. */
function timeZoneOf(name: string): TimeZone {
  if (name.toLowerCase() === 'local') return LOCAL_ZONE;
  const offset = fixedOffset(name);
  if (offset !== null) return (wall) => wall - offset * 1000;
  try {
    // Intl would take BST for Bangladesh, and CST for one of three zones.
    if (!/^[a-z]{3}$/i.test(name) || /^(?:[CEW]ET|[JH]ST)$/i.test(name)) return namedZone(name);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new UsageError(`--timezone does not know the zone "${name}": write Europe/Berlin, UTC or +05:30, say`);
}

/** One `--timezone`. Without a file it is for every source that no other names. */
export interface ZoneChoice {
  readonly file: string | null;
  readonly zone: string;
}

/** Whether a choice's file is this source: by its path, however that is spelt, or by the last parts of it. */
export function namesSource(file: string, sourceName: string): boolean {
  return resolve(file) === resolve(sourceName) || resolve(sourceName).endsWith(sep + normalize(file));
}

/** Gives the zone of each source's times that state none. Throws a UsageError for a zone that is not known. */
export function zonesOfSources(choices: readonly ZoneChoice[]): (source: Source) => TimeZone {
  if (choices.length === 0) return () => LOCAL_ZONE;
  const zones = choices.map(({ file, zone }) => ({ file, zone: timeZoneOf(zone) }));
  const usual = zones.findLast(({ file }) => file === null)?.zone ?? LOCAL_ZONE;
  const known = new WeakMap<Source, TimeZone>();
  return (source) => {
    if (!known.has(source))
      known.set(source, zones.findLast(({ file }) => file !== null && namesSource(file, source.name))?.zone ?? usual);
    return known.get(source)!;
  };
}
