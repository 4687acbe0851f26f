// Local time as the C library, and so Python, has it. `Date` takes a POSIX `TZ` for UTC, and knows few abbreviations.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { posixZone, type ZoneRules, type ZoneTime, zoneFile } from './zone-rules.ts';

const DAY = 86_400;
const LARGEST_ZONE_FILE = 1024 * 1024;

let loaded: { readonly setting: string | undefined; readonly rules: ZoneRules } | undefined;

/** Where there are no zone files, as on Windows. */
function nodeZone(seconds: number): ZoneTime {
  const date = new Date(seconds * 1000);
  return {
    offset: Math.round(date.getTimezoneOffset() * -60),
    get name(): string {
      const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts(date);
      return parts.find((part) => part.type === 'timeZoneName')?.value ?? '';
    },
  };
}

function load(setting = '/etc/localtime'): ZoneRules {
  const name = setting.replace(/^:/, '') || 'UTC0';
  try {
    const path = resolve(process.env.TZDIR || '/usr/share/zoneinfo', name);
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= LARGEST_ZONE_FILE) return zoneFile(readFileSync(path));
  } catch {
    // The name may spell the rules out.
  }
  return posixZone(name) ?? nodeZone;
}

export function localZoneAt(seconds: number): ZoneTime {
  const setting = process.env.TZ;
  if (!loaded || loaded.setting !== setting) loaded = { setting, rules: load(setting) };
  return loaded.rules(seconds);
}

/** Seconds east of UTC at that moment. */
export function localOffset(seconds: number): number {
  return localZoneAt(seconds).offset;
}

/**
 * The offset while local clocks show `wall`, a reading given as if it were UTC. A reading that comes twice, or is
 * skipped, takes the offset from before the change.
 */
export function offsetOfReading(wall: number, offsetAt = localOffset): number {
  const [before, after] = [offsetAt(wall - DAY), offsetAt(wall + DAY)];
  const holds = (offset: number): boolean => offsetAt(wall - offset) === offset;
  return before === after || holds(before) || !holds(after) ? before : after;
}
