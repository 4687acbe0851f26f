import { DOT } from '../ascii.ts';
import type { KeyName, ParseOptions } from '../parse-options.ts';
import { asBytes } from '../time/byte-runs.ts';
import { LEVEL, LOGGER, MESSAGE, TIME, USUAL_KEYS } from './usual-keys.ts';

/** No known key starts this way. */
export const DEAD = 0;
export const START = 1;
export const NO_ROLE = -1;
/** The rank of a key from `--key`. */
export const USERS_RANK = 0;
/** That of a key that was found by its values, below all the usual ones. */
const FOUND_RANK = 0xfe;

const ROLES: Readonly<Record<KeyName, number>> = { time: TIME, level: LEVEL, logger: LOGGER, message: MESSAGE };

/** Recognises known keys a byte at a time. Going into an object is reading a dot, so nested and dotted keys are one. */
export class KeyTrie {
  /** The state after a byte is `next[(state << 8) | byte]`. */
  readonly next: Uint16Array;
  readonly roles: Int8Array;
  /** Lower is more trusted. */
  readonly ranks: Uint8Array;
  private size = START + 1;

  constructor(
    usersKeys: ParseOptions['keys'],
    readonly foundKeys: ParseOptions['keys'] = {},
  ) {
    const ranked = (named: ParseOptions['keys'], rank: number): Array<{ path: string; role: number; rank: number }> =>
      Object.entries(named).flatMap(([name, path]) =>
        path ? [{ path: asBytes(path), role: ROLES[name as KeyName], rank }] : [],
      );
    const usual = USUAL_KEYS.flatMap(([role, paths]) =>
      paths.split(/\s+/).map((path, place) => ({ path, role, rank: USERS_RANK + 1 + place })),
    );
    const keys = [...usual, ...ranked(foundKeys, FOUND_RANK), ...ranked(usersKeys, USERS_RANK)];
    const capacity = keys.reduce((sum, { path }) => sum + path.length, this.size);
    this.next = new Uint16Array(capacity << 8);
    this.roles = new Int8Array(capacity).fill(NO_ROLE);
    this.ranks = new Uint8Array(capacity);
    for (const { path, role, rank } of keys) {
      const state = this.add(path);
      this.roles[state] = role;
      this.ranks[state] = rank;
    }
  }

  after(from: number, key: string): number {
    let state = from;
    for (let index = 0; index < key.length && state !== DEAD; index++) {
      const code = key.charCodeAt(index);
      if (code > 0x7f) return Buffer.from(key.slice(index)).reduce((at, byte) => this.next[(at << 8) | byte]!, state);
      state = this.next[(state << 8) | code]!;
    }
    return state;
  }

  inside(state: number): number {
    return this.next[(state << 8) | DOT]!;
  }

  private add(latin1Path: string): number {
    let state = START;
    for (let index = 0; index < latin1Path.length; index++) {
      const edge = (state << 8) | latin1Path.charCodeAt(index);
      if (this.next[edge] === DEAD) this.next[edge] = this.size++;
      state = this.next[edge]!;
    }
    return state;
  }
}
