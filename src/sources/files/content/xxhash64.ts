const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE_BYTES = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((value << bits) | (value >> (64n - bits)));
const round = (sum: bigint, word: bigint): bigint => wrap(rotate(wrap(sum + word * PRIME_2), 31n) * PRIME_1);

/** XXH64 with a seed of 0, which is zstd's checksum. */
export class XxHash64 {
  private readonly sums = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  private rest: Buffer = Buffer.alloc(0);
  private length = 0;

  update(bytes: Uint8Array): void {
    const all = Buffer.allocUnsafeSlow(this.rest.length + bytes.length);
    all.set(this.rest);
    all.set(bytes, this.rest.length);
    const stripeBytes = all.length - (all.length % STRIPE_BYTES);
    addStripes(this.sums, new BigUint64Array(all.buffer, 0, stripeBytes / 8));
    this.rest = all.subarray(stripeBytes);
    this.length += bytes.length;
  }

  digest(): bigint {
    const { sums, rest } = this;
    let hash = PRIME_5;
    if (this.length >= STRIPE_BYTES) {
      hash = rotate(sums[0]!, 1n) + rotate(sums[1]!, 7n) + rotate(sums[2]!, 12n) + rotate(sums[3]!, 18n);
      for (const sum of sums) hash = (hash ^ round(0n, sum)) * PRIME_1 + PRIME_4;
    }
    hash = wrap(hash + BigInt(this.length));
    let index = 0;
    for (; index + 8 <= rest.length; index += 8) {
      hash = wrap(rotate(hash ^ round(0n, rest.readBigUInt64LE(index)), 27n) * PRIME_1 + PRIME_4);
    }
    for (; index + 4 <= rest.length; index += 4) {
      hash = wrap(rotate(hash ^ wrap(BigInt(rest.readUInt32LE(index)) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
    }
    for (const byte of rest.subarray(index)) hash = wrap(rotate(hash ^ wrap(BigInt(byte) * PRIME_5), 11n) * PRIME_1);
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    return hash ^ (hash >> 32n);
  }
}

/** `round`, spelled out with every step cut to 64 bits, which lets V8 use machine words. */
function addStripes(sums: BigUint64Array, words: BigUint64Array): void {
  for (let index = 0; index < words.length; index++) {
    const sum = BigInt.asUintN(64, sums[index & 3]! + BigInt.asUintN(64, words[index]! * 0xc2b2ae3d27d4eb4fn));
    sums[index & 3] = BigInt.asUintN(64, BigInt.asUintN(64, (sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
  }
}
