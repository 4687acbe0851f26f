import type { LevelNames } from '../../record/levels.ts';
import { byteClass, COLON, OPEN_BRACE, startsWith } from '../ascii.ts';
import { type Doubt, KNOWN_PREFIXES, type KnownPrefix } from '../formats/known-prefixes.ts';
import { startsWithKey } from '../keyed/logfmt-dialect.ts';
import type { LayoutCatalog } from '../layout/layout-catalog.ts';
import type { Line } from '../line.ts';
import { type Carrier, type Envelope, Layers } from './carrier.ts';
import { doubtfulJsonCarriers, jsonCarriers, MAY_BE_ENVELOPE, provesCarrier } from './json-envelopes.ts';
import { carrierOf } from './prefix.ts';
import { PrefixLearner } from './prefix-learner.ts';

const MAX_LAYERS = 6;
const MAX_LEARNT = 24;
const MAX_JSON_OPENINGS = 1000;
const MAX_OPENING_BYTES = 32;
const MAX_OBSERVED_BYTES = 4096;
/** Past a source's first lines, only those that end as a traceback's header, a frame or an object does are observed. */
const LINES_ALL_OBSERVED = 200;
const ENDS_TELLING_LINE = byteClass(/[:)}]/);
const CLASSES: Readonly<Record<string, RegExp>> = { a: /[a-z]/, A: /[A-Z]/, 9: /\d/, '?': /./s };

/** The carriers that all sources of a run know. */
export class KnownCarriers {
  readonly none = new Layers([]);
  readonly prefixes: ReadonlyArray<{ readonly known: KnownPrefix; readonly carrier: Carrier }>;
  readonly envelopes: readonly Carrier[];
  readonly doubtfulEnvelopes: readonly Carrier[];
  /** For each position in a line and each byte there, one bit for each opening that allows it. */
  private readonly allowed = new Int32Array(MAX_OPENING_BYTES << 8);
  private readonly isWorkedOut = new Uint8Array(MAX_OPENING_BYTES << 8);
  private readonly openings: readonly string[];
  /** For each position, one bit for each opening that reaches it. */
  private readonly reaching = new Int32Array(MAX_OPENING_BYTES);
  private readonly learnt = new Map<string, Carrier>();
  /** The prefixes that have one of a set of openings. */
  private readonly byOpenings = new Map<number, KnownCarriers['prefixes']>();

  constructor(readonly levelNames: LevelNames) {
    this.prefixes = KNOWN_PREFIXES.map((known) => ({ known, carrier: carrierOf(known, levelNames) }));
    this.envelopes = jsonCarriers(levelNames);
    this.doubtfulEnvelopes = doubtfulJsonCarriers(levelNames);
    this.openings = [...new Set(KNOWN_PREFIXES.flatMap(({ openings }) => openings))];
    for (const [bit, { length }] of this.openings.entries())
      for (let at = 0; at < length; at++) this.reaching[at]! |= 1 << bit;
  }

  /** Works out an entry of `allowed`. Filling them all would be a tenth of a short run. */
  private allow(position: number, byte: number): number {
    const character = String.fromCharCode(byte);
    const bits = this.openings.reduce((sum, opening, bit) => {
      const sign = opening[position];
      const fits = sign === undefined || (CLASSES[sign]?.test(character) ?? sign === character);
      return fits ? sum | (1 << bit) : sum;
    }, 0);
    this.isWorkedOut[(position << 8) | byte] = 1;
    this.allowed[(position << 8) | byte] = bits;
    return bits;
  }

  /** The prefixes that a line could have, by its first bytes. */
  possibleFor({ bytes, start, end }: Line): KnownCarriers['prefixes'] | null {
    let bits = -1;
    const length = Math.min(end - start, MAX_OPENING_BYTES);
    for (let at = 0; at < length && (bits & this.reaching[at]!) !== 0; at++) {
      const entry = (at << 8) | bytes[start + at]!;
      bits &= this.isWorkedOut[entry] ? this.allowed[entry]! : this.allow(at, bytes[start + at]!);
    }
    return bits === 0 ? null : (this.byOpenings.get(bits) ?? this.findPrefixes(bits));
  }

  private findPrefixes(bits: number): KnownCarriers['prefixes'] {
    const isPossible = (opening: string): boolean => (bits & (1 << this.openings.indexOf(opening))) !== 0;
    const prefixes = this.prefixes.filter(({ known }) => known.openings.some(isPossible));
    this.byOpenings.set(bits, prefixes);
    return prefixes;
  }

  /** Sources that learn the same prefix share its carrier, and so their shape ids. */
  carrierOfLearnt(prefix: Parameters<typeof carrierOf>[0]): Carrier {
    const { source } = prefix.patterns[0]!;
    if (!this.learnt.has(source) && this.learnt.size < 1000)
      this.learnt.set(source, carrierOf(prefix, this.levelNames));
    return this.learnt.get(source) ?? carrierOf(prefix, this.levelNames);
  }
}

/** Takes the layers off one source's lines. */
export class Peeler {
  private readonly proven = new Set<Carrier>();
  private readonly learnt: Carrier[] = [];
  private readonly learner: PrefixLearner;
  /** Whether objects that open with a key are envelopes, by the first of them. */
  private readonly jsonOpenings = new Map<number, boolean>();

  constructor(
    private readonly carriers: KnownCarriers,
    private readonly catalog: LayoutCatalog,
    /** Only the lines before this one prove an envelope, since the kernel may take any later one unseen. */
    private readonly firstUnstudiedLine: number,
  ) {
    this.learner = new PrefixLearner(catalog.matcher);
  }

  get hasLearnt(): boolean {
    return this.learnt.length > 0;
  }

  /** Narrows the line to what its writer wrote, and notes on it what was around that. */
  peel(line: Line, isBelowRecord: boolean): void {
    while (line.start < line.end && line.envelopes.length < MAX_LAYERS) {
      const isPeeled =
        line.bytes[line.start] === OPEN_BRACE ? this.peelEnvelope(line) : this.peelPrefix(line, isBelowRecord);
      if (!isPeeled) return;
    }
  }

  /** The prefix that a peeled line shows to be still on it, if it does. */
  observe(line: Line, linesSoFar: number): Carrier | null {
    const { bytes, start, end } = line;
    const isTelling = linesSoFar < LINES_ALL_OBSERVED || ENDS_TELLING_LINE[bytes[end - 1]!] || this.learner.awaitsFrame;
    if (!isTelling || bytes[start] === OPEN_BRACE || end - start > MAX_OBSERVED_BYTES) return null;
    const prefix = this.learner.observe(bytes.toString('latin1', start, end), linesSoFar);
    return prefix && this.carriers.carrierOfLearnt(prefix);
  }

  /** False if it is not new. */
  adopt(carrier: Carrier): boolean {
    return !this.learnt.includes(carrier) && this.learnt.length < MAX_LEARNT && this.learnt.push(carrier) > 0;
  }

  private peelPrefix(line: Line, isBelowRecord: boolean): boolean {
    const possible = startsWithKey(line.bytes, line.start, line.end) ? null : this.carriers.possibleFor(line);
    if (possible === null && this.learnt.length === 0) return false;
    const fitsFormat =
      this.catalog.formats.length > 0 && this.catalog.matchesUserFormat(line.bytes, line.start, line.end);
    for (const { known, carrier } of possible ?? []) {
      if (fitsFormat && !known.outranksFormats) continue;
      if (known.isProof && !this.proven.has(carrier) && !this.prove(carrier, known.isProof, line, isBelowRecord))
        continue;
      if (this.take(carrier, line)) return true;
    }
    return !fitsFormat && this.learnt.some((carrier) => this.take(carrier, line));
  }

  private prove(carrier: Carrier, isProof: (doubt: Doubt) => boolean, line: Line, isBelowRecord: boolean): boolean {
    const inner = line.copy();
    if (carrier.peel(inner) === null || !isProof({ text: line.preview(), inside: inner.preview(), isBelowRecord }))
      return false;
    this.proven.add(carrier);
    return true;
  }

  private peelEnvelope(line: Line): boolean {
    const { bytes, start, end } = line;
    const opening = openingOfObject(bytes, start, end);
    let isEnvelope = startsWith(bytes, start, end, '{"log":') || this.jsonOpenings.get(opening);
    if (isEnvelope === undefined) {
      if (this.jsonOpenings.size >= MAX_JSON_OPENINGS) this.jsonOpenings.clear();
      isEnvelope = MAY_BE_ENVELOPE.test(bytes.toString('latin1', start, end));
      this.jsonOpenings.set(opening, isEnvelope);
    }
    if (isEnvelope && this.carriers.envelopes.some((carrier) => this.take(carrier, line))) return true;
    const mayProve = line.number < this.firstUnstudiedLine;
    if (!mayProve && this.proven.size === 0) return false;
    return this.carriers.doubtfulEnvelopes.some((carrier) => {
      if (mayProve && provesCarrier(carrier, line, this.catalog.matcher)) this.proven.add(carrier);
      return this.proven.has(carrier) && this.take(carrier, line);
    });
  }

  /** Takes this carrier off the line, if it is there. */
  take(carrier: Carrier, line: Line): boolean {
    // A line may have passed through two shippers, but a prefix that comes again is the program's own.
    if (line.bytes[line.start] !== OPEN_BRACE && line.layers?.carriers.includes(carrier)) return false;
    const envelope: Envelope | null = carrier.peel(line);
    if (envelope === null) return false;
    line.addLayer((line.layers ?? this.carriers.none).with(carrier), envelope);
    return true;
  }
}

/** A number for an object's first key. */
function openingOfObject(bytes: Buffer, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end && at < start + MAX_OPENING_BYTES && bytes[at] !== COLON; at++)
    hash = (Math.imul(hash, 31) + bytes[at]!) & 0x3fffffff;
  return hash;
}

/** The file that a `==> app.log <==` line of `tail` or `head` names. */
export function fileOfHeader(line: Line): string | null {
  if (!startsWith(line.bytes, line.start, line.end, '==> ')) return null;
  return /^==> (.+) <==$/.exec(line.preview())?.[1] ?? null;
}
