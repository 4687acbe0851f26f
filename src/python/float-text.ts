/** Python's ways of writing a float. Unlike `toFixed`, they round an exact tie to the even digit. */

const bits = new DataView(new ArrayBuffer(8));

/** The digits of `magnitude * 10 ** places`, rounded from the float's exact value. */
function scaledDigits(magnitude: number, places: number): string {
  bits.setFloat64(0, magnitude);
  const word = bits.getBigUint64(0);
  const biased = word >> 52n;
  const mantissa = (word & 0xfffffffffffffn) | (biased ? 1n << 52n : 0n);
  const power = (biased || 1n) - 1075n;
  const numerator = (power > 0n ? mantissa << power : mantissa) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (power < 0n ? 1n << -power : 1n) * 10n ** BigInt(Math.max(-places, 0));
  const quotient = numerator / denominator;
  const excess = (numerator % denominator) * 2n - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient);
}

function significantDigits(magnitude: number, count: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: '0'.repeat(count), exponent: 0 };
  const exponent = Number(magnitude.toExponential(30).split('e')[1]);
  const digits = scaledDigits(magnitude, count - 1 - exponent);
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}

function withPoint(digits: string, places: number, keepPoint: boolean): string {
  if (places === 0) return keepPoint ? `${digits}.` : digits;
  const padded = digits.padStart(places + 1, '0');
  return `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function general(magnitude: number, precision: number, alternate: boolean, plain: boolean): string {
  const { digits, exponent } = significantDigits(magnitude, precision);
  const scientific = exponent < -4 || exponent >= (plain ? precision - 1 : precision);
  let text = withPoint(digits, scientific ? precision - 1 : precision - 1 - exponent, true);
  if (!alternate) text = text.replace(/\.?0*$/, '');
  if (scientific) return text + exponentText(exponent);
  return plain && !text.includes('.') ? `${text}.0` : text;
}

/** `repr` of a float. */
export function floatRepr(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (Object.is(value, -0)) return '-0.0';
  const [mantissa, exponent] = value.toExponential().split('e');
  if (Number(exponent) < -4 || Number(exponent) >= 16) return mantissa + exponentText(Number(exponent));
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** A float without its sign, in the presentation `e`, `f`, `g`, `%`, or none (empty). */
export function floatDigits(magnitude: number, type: string, precision: number | null, alternate: boolean): string {
  if (type === '%') return `${floatDigits(magnitude * 100, 'f', precision, alternate)}%`;
  if (!Number.isFinite(magnitude)) return floatRepr(magnitude);
  if (type === '' && precision === null) return floatRepr(magnitude).replace(/^\d(?=e)/, alternate ? '$&.' : '$&');
  const places = precision ?? 6;
  if (type === 'f') return withPoint(scaledDigits(magnitude, places), places, alternate);
  if (type !== 'e') return general(magnitude, places || 1, alternate, type === '');
  const { digits, exponent } = significantDigits(magnitude, places + 1);
  return withPoint(digits, places, alternate) + exponentText(exponent);
}
