import { textOf } from '../../record/text-of.ts';
import { isDigit } from '../ascii.ts';
import { isUpperCase, lettersEnd } from './byte-runs.ts';
import { LOCAL, MISSING } from './time-parts.ts';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages and Polish, whole or as they are cut short. */
const OTHER_MONTHS = [
  'januar jän jänner janv janvier ene enero gen gennaio janeiro januari sty',
  'februar fév févr février febrero febbraio fev fevereiro februari lut',
  'mär märz mrz mars marzo março mrt maart marts',
  'avr avril abr abril aprile kwi',
  'mai mayo mag maggio maio mei maj',
  'juni juin junio giu giugno junho cze',
  'juli juil juillet julio lug luglio julho lip',
  'aoû août ago agosto augustus augusti sie',
  'septembre septiembre set settembre setembro wrz',
  'okt oktober octobre octubre ott ottobre out outubro paź',
  'novembre noviembre novembro lis',
  'dez dezember déc décembre dic diciembre dicembre dezembro des desember gru',
];
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

// Hours east of UTC. An abbreviation that several zones share is taken for local time.
const ZONE_HOURS: ReadonlyArray<readonly [number | null, string]> = [
  [0, 'UTC GMT WET'],
  [1, 'CET WEST WAT'],
  [2, 'CEST EET SAST'],
  [3, 'EEST MSK EAT'],
  [7, 'WIB ICT'],
  [8, 'HKT SGT AWST'],
  [9, 'JST KST'],
  [9.5, 'ACST'],
  [10, 'AEST'],
  [10.5, 'ACDT'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
  [-3, 'BRT ADT'],
  [-4, 'EDT'],
  [-5, 'EST'],
  [-6, 'MDT'],
  [-7, 'MST PDT'],
  [-8, 'PST AKDT'],
  [-9, 'AKST'],
  [-10, 'HST'],
  [null, 'CST CDT IST BST AST'],
];

/** Up to six letters as one small integer, whatever their case. */
function packLetters(bytes: Buffer, start: number, end: number): number {
  let packed = 0;
  for (let position = start; position < end; position++) packed = (packed << 5) | (bytes[position]! & 0x1f);
  return packed;
}

function packName(name: string): number {
  return packLetters(Buffer.from(name), 0, name.length);
}

const MONTH_INDEXES = new Map(MONTHS.map((name, index) => [packName(name.slice(0, 3)), index]));
const WEEKDAY_INDEXES = new Map(WEEKDAYS.map((name, index) => [packName(name.slice(0, 3)), index]));
const ZONE_OFFSETS = new Map(
  ZONE_HOURS.flatMap(([hours, names]) =>
    names.split(' ').map((name) => [packName(name), hours === null ? LOCAL : hours * 60]),
  ),
);

function indexOfName(names: string[], indexes: Map<number, number>, bytes: Buffer, start: number, end: number): number {
  const index = end - start < 3 ? undefined : indexes.get(packLetters(bytes, start, start + 3));
  if (index === undefined) return MISSING;
  for (let position = start + 3; position < end; position++) {
    if ((bytes[position]! | 0x20) !== names[index]!.charCodeAt(position - start)) return MISSING;
  }
  return index;
}

const OTHER_MONTH_INDEXES = new Map(
  OTHER_MONTHS.flatMap((names, index) => names.split(' ').map((name) => [name, index])),
);
const LONGEST_MONTH_BYTES = 10;

/** The end of the letters that may be a month's name, accented ones included. */
export function monthNameEnd(bytes: Buffer, start: number, end: number): number {
  let position = lettersEnd(bytes, start, end);
  // A no-break space is no letter.
  while (position > start && position < end && bytes[position]! > 0xc2)
    position = lettersEnd(bytes, position + (bytes[position]! < 0xe0 ? 2 : 1), end);
  return Math.min(position, end);
}

/** 1 to 12 for a month's name, whole or cut short; else MISSING. */
export function monthNamed(bytes: Buffer, start: number, end: number): number {
  const english = indexOfName(MONTHS, MONTH_INDEXES, bytes, start, end);
  if (english !== MISSING) return english + 1;
  // A number follows the name, and most other words are spared the string.
  const isBeforeNumber = isDigit(bytes[end + 1]!) || isDigit(bytes[end + 2]!) || isDigit(bytes[end + 3]!);
  if (end - start < 3 || end - start > LONGEST_MONTH_BYTES || !isBeforeNumber) return MISSING;
  return (OTHER_MONTH_INDEXES.get(textOf(bytes, start, end).toLowerCase()) ?? MISSING - 1) + 1;
}

export function isWeekday(bytes: Buffer, start: number, end: number): boolean {
  return indexOfName(WEEKDAYS, WEEKDAY_INDEXES, bytes, start, end) !== MISSING;
}

/** The offset of the zone whose abbreviation starts here, if one does. */
export function zoneNamed(bytes: Buffer, start: number, end: number): number | undefined {
  if (start + 3 > end || !isUpperCase(bytes[start]!) || !isUpperCase(bytes[start + 2]!)) return undefined;
  const nameEnd = lettersEnd(bytes, start, Math.min(end, start + 5));
  return nameEnd - start > 4 ? undefined : ZONE_OFFSETS.get(packLetters(bytes, start, nameEnd));
}
