import { ExactNumber, type FieldValue } from '../record/log-record.ts';

const AMOUNT = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2}(?!\w))?) ?([a-zµμ%]*)$/i;
/** As Go writes a duration of a minute or more: `1m30s`. */
const COMPOUND = /^(?:\d+[dhm])+(?:\d+(?:\.\d+)?(?:ms|s|m|h))$/;
const MAX_LENGTH = 100;

interface Unit {
  readonly measures: 'time' | 'size' | 'share';
  readonly size: number;
}

const SPELLINGS: Record<Unit['measures'], Record<string, number>> = {
  time: {
    'ns nanos': 1e-6,
    'us µs μs micros': 1e-3,
    'ms msec millis milliseconds': 1,
    's sec secs second seconds': 1e3,
    'm min mins minute minutes': 6e4,
    'h hour hours': 36e5,
    'd day days': 864e5,
  },
  size: {
    'b byte bytes': 1,
    kb: 1e3,
    mb: 1e6,
    gb: 1e9,
    tb: 1e12,
    kib: 2 ** 10,
    mib: 2 ** 20,
    gib: 2 ** 30,
    tib: 2 ** 40,
  },
  share: { '%': 1 },
};

const UNITS = new Map<string, Unit>();
for (const measures of ['time', 'size', 'share'] as const) {
  for (const [names, size] of Object.entries(SPELLINGS[measures]))
    for (const name of names.split(' ')) UNITS.set(name, { measures, size });
}

export function isUnitName(word: string): boolean {
  return UNITS.has(word.toLowerCase());
}

/** The unit that a field's name gives its bare numbers: `ms`, `wait_seconds`, `bodyBytes`, `size`. */
function unitInName(path: string): Unit | undefined {
  const words = path.split(/[._-]|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  const last = words.at(-1)!;
  if (last === 'size' || last === 'length' || words.includes('bytes')) return UNITS.get('b');
  // `min` is more often a minimum, and a letter by itself may be anything.
  return last === 'min' || (last.length === 1 && (last !== 's' || words.length === 1)) ? undefined : UNITS.get(last);
}

/**
 * Reads one field's values as numbers that can be compared: all in the unit of the first, so that `1.2s` is over
 * `900ms`. A bare number has the unit in the field's name, and without one it compares only with other bare numbers.
 */
export class Quantities {
  /** As the first value spelt it, if it did. */
  unit: string | null = null;
  private base: Unit | 'bare' | undefined;
  private readonly ofBareNumbers: Unit | 'bare';

  constructor(path: string) {
    this.ofBareNumbers = unitInName(path) ?? 'bare';
  }

  /** Null for what is no number, or cannot be compared with the others. */
  read(value: FieldValue): number | null {
    if (typeof value === 'number') return Number.isFinite(value) ? this.convert(value, '') : null;
    if (value instanceof ExactNumber) return this.read(Number(value.digits));
    if (typeof value !== 'string' || value.length > MAX_LENGTH) return null;
    const [, digits, spelt] = AMOUNT.exec(value) ?? [];
    if (digits !== undefined) return this.convert(Number(digits), spelt!);
    if (!COMPOUND.test(value)) return null;
    const parts = [...value.matchAll(/([\d.]+)(\D+)/g)].map(
      ([, amount, unit]) => Number(amount) * UNITS.get(unit!)!.size,
    );
    return this.convert(parts.reduce((sum, millis) => sum + millis) / 1000, 's');
  }

  private convert(amount: number, spelt: string): number | null {
    const unit = spelt === '' ? this.ofBareNumbers : UNITS.get(spelt.toLowerCase());
    if (unit === undefined) return null;
    if (amount === 0 && unit === 'bare') return 0;
    if (this.base === undefined) [this.base, this.unit] = [unit, spelt || null];
    const { base } = this;
    if (unit === base) return amount;
    if (unit === 'bare' || base === 'bare' || unit.measures !== base.measures) return null;
    return tidy((amount * unit.size) / base.size);
  }
}

/** Reads a field's values in the unit of an amount that the user wrote. Null when that has no unit that is known. */
export function measuredAgainst(path: string, wanted: string): { amount: number; quantities: Quantities } | null {
  const quantities = new Quantities(path);
  const amount = quantities.read(wanted);
  return amount === null || quantities.unit === null ? null : { amount, quantities };
}

/** Without the noise that binary fractions leave in the last digits. */
export function tidy(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(13));
}
