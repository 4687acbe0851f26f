import { ExactNumber, type FieldValue } from '../record/log-record.ts';

const QUANTITY = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2}(?!\w))?) ?([a-zµ%]*)$/i;
const DURATIONS = { ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: 1e3, sec: 1e3, m: 6e4, min: 6e4, h: 36e5 };
const SIZES = { b: 1, kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40 };
const SCALES = [DURATIONS, SIZES, { '%': 1 }].map((scale) => new Map<string, number>(Object.entries(scale)));

/** Reads one field's values as numbers. Durations and sizes are converted to the first unit seen, so `1.2s` is over `900ms`. */
export class Quantities {
  unit: string | null = null;

  /** Null for what is no number, or has a unit that cannot be compared with the others. */
  read(value: FieldValue): number | null {
    if (typeof value === 'number') return Number.isFinite(value) ? value : null;
    if (value instanceof ExactNumber) return this.read(Number(value.digits));
    const [, digits, unit] = (typeof value === 'string' && value.length < 100 && QUANTITY.exec(value)) || [];
    if (digits === undefined) return null;
    if (!unit || unit === this.unit) return Number(digits);
    const scale = SCALES.find((units) => units.has(unit.toLowerCase()));
    if (!scale) return null;
    this.unit ??= unit;
    const base = scale.get(this.unit.toLowerCase());
    return base === undefined ? null : tidy((Number(digits) * scale.get(unit.toLowerCase())!) / base);
  }
}

/** Without the noise that binary fractions leave in the last digits. */
export function tidy(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(13));
}
