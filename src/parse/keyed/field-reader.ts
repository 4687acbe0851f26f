import { ERROR, INFO, levelName } from '../../record/levels.ts';
import type { Fields, FieldValue, LogRecord, Micros } from '../../record/log-record.ts';
import type { ParseOptions } from '../parse-options.ts';
import type { DateOrder } from '../time/resolve-time.ts';
import { DEAD, type KeyTrie, NO_ROLE, START, USERS_RANK } from './key-trie.ts';
import { isLevelName, levelNumberIn, type NamedLevel, namedLevel, onPythonScale, type Scale } from './keyed-level.ts';
import { keyedTime } from './keyed-time.ts';
import { fillTemplate, indirectException } from './library-habits.ts';
import { type Members, valueUnder } from './members.ts';
import {
  EXCEPTION,
  LEVEL,
  LOGGER,
  MARKER,
  MESSAGE,
  OTEL_NUMBER,
  PYTHON_NUMBER,
  ROLE_COUNT,
  SYSLOG_NUMBER,
  TIME,
} from './usual-keys.ts';

/** A number under a key of the LEVEL role competes with other numbers, not with names. */
const BARE_NUMBER = ROLE_COUNT;
const MAX_REMEMBERED_NAMES = 1000;
const NO_RANK = 0xff;

/** A member of a nested object, and the member that holds that object. */
interface Nested {
  readonly owner: Fields;
  readonly key: string;
  readonly parent: Nested | null;
}

/** The best candidate so far for one role: the outermost member at `place`, or a member nested in it. */
class Candidate {
  rank = NO_RANK;
  value: FieldValue = null;
  place = 0;
  nested: Nested | null = null;

  /** Removes a nested member, and the objects that this leaves empty. An outermost one is marked in `isTaken`. */
  take(isTaken: boolean[]): FieldValue {
    let member = this.nested;
    for (; member !== null; member = member.parent) {
      member.owner.delete(member.key);
      if (member.owner.size > 0) break;
    }
    if (member === null) isTaken[this.place] = true;
    return this.value;
  }
}

function suits(role: number, value: FieldValue): boolean {
  if (role === MESSAGE) return typeof value === 'string';
  if (role === LOGGER || role === EXCEPTION) return typeof value === 'string' && value !== '';
  if (role === LEVEL) return isLevelName(value);
  return role !== MARKER && levelNumberIn(value) !== null;
}

/** Picks a record's time, level, logger, message and exception from its members. The rest become its fields. */
export class FieldReader {
  private readonly best = Array.from({ length: ROLE_COUNT + 1 }, () => new Candidate());
  private readonly names = new Map<string, NamedLevel>();
  private mayHoldException = false;
  private now = 0;
  /** Records of one layout share their list of keys, so its states in the trie are kept. */
  private keys: readonly string[] = [];
  private states: number[] = [];
  /** Which members have moved into the record, and are no fields. */
  private isTaken: boolean[] = [];
  private hasArgs = false;
  private isGelf = false;
  /** Of the last record that was read. */
  wasLevelStated = true;

  constructor(
    private readonly trie: KeyTrie,
    private readonly options: ParseOptions,
    readonly dateOrder: DateOrder,
  ) {}

  describeKeys(): string {
    const found = Object.entries(this.trie.foundKeys).flatMap(([part, path]) =>
      path ? [`--key ${part}=${path}`] : [],
    );
    return found.length === 0
      ? '--key names a key that was missed.'
      : `By their values, these were added to the usual keys: ${found.join(' ')}`;
  }

  read(members: Members, record: LogRecord, now: number): void {
    const { keys, values } = members;
    this.search(members, now);
    record.time = this.takeTime();
    record.logger = this.take(LOGGER) as string | null;
    record.exception = this.take(EXCEPTION) as string | null;
    this.readLevel(keys, record);
    const isTemplate = this.readMessage(members, record);
    const { isTaken } = this;
    const { fields } = record;
    for (let place = 0; place < keys.length; place++) {
      if (isTaken[place]) isTaken[place] = false;
      else fields.set(keys[place]!, values[place]!);
    }
    if (isTemplate) record.message = fillTemplate(record.message, fields);
    if (this.mayHoldException) record.exception ??= indirectException(fields);
    this.wasLevelStated = record.level !== null;
    if (!this.wasLevelStated && record.exception !== null) [record.level, record.levelno] = [levelName(ERROR), ERROR];
  }

  private search({ keys, values }: Members, now: number): void {
    if (keys !== this.keys) {
      this.keys = keys;
      this.states = keys.map((key) => this.trie.after(START, key));
      this.isTaken = keys.map(() => false);
      this.hasArgs = keys.includes('args');
      this.isGelf = keys.includes('short_message');
    }
    for (let role = 0; role < this.best.length; role++) this.best[role]!.rank = NO_RANK;
    this.mayHoldException = false;
    this.now = now;
    const { states } = this;
    for (let place = 0; place < keys.length; place++) {
      if (states[place] !== DEAD) this.consider(states[place]!, values[place]!, place, null);
    }
  }

  /** Of two members with the same key the later wins, as a child logger's name does over its parent's. */
  private consider(state: number, written: FieldValue, place: number, nested: Nested | null): void {
    const { trie } = this;
    if (typeof written === 'object' && written instanceof Map && trie.inside(state) !== DEAD) {
      for (const [key, value] of written) {
        const inner = trie.after(trie.inside(state), key);
        if (inner !== DEAD) this.consider(inner, value, place, { owner: written, key, parent: nested });
      }
    }
    let role = trie.roles[state]!;
    if (role === NO_ROLE) return;
    if (role === MARKER || role === EXCEPTION) this.mayHoldException = true;
    if (role === LEVEL && levelNumberIn(written) !== null) role = BARE_NUMBER;
    const candidate = this.best[role]!;
    const rank = trie.ranks[state]!;
    if (rank > candidate.rank) return;
    const value = role === TIME ? keyedTime(written, this.now, this.options.dateFormats, this.dateOrder) : written;
    if (role === TIME ? value === null : !suits(role, value)) return;
    candidate.rank = rank;
    candidate.value = value;
    candidate.place = place;
    candidate.nested = nested;
  }

  private take(role: number): FieldValue {
    const candidate = this.best[role]!;
    return candidate.rank === NO_RANK ? null : candidate.take(this.isTaken);
  }

  /** Log4j and Google Cloud keep the nanoseconds beside the seconds. */
  private takeTime(): Micros | null {
    const { nested, rank } = this.best[TIME]!;
    const owner = rank === NO_RANK ? undefined : nested?.owner;
    const nanosKey = owner && ['nanoOfSecond', 'nanos'].find((key) => typeof owner.get(key) === 'number');
    const nanos = nanosKey ? (owner.get(nanosKey) as number) : -1;
    if (nanos < 0 || nanos >= 1e9) return this.take(TIME) as Micros | null;
    owner!.delete(nanosKey!);
    return (this.take(TIME) as Micros) + Math.floor(nanos / 1000);
  }

  private takeNumber(role: number, scale: Scale): number | null {
    const candidate = this.best[role]!;
    const levelno = candidate.rank === NO_RANK ? null : onPythonScale(levelNumberIn(candidate.value)!, scale);
    if (levelno !== null) candidate.take(this.isTaken);
    return levelno;
  }

  /** True when the message is a Serilog template, which stays a field too. */
  private readMessage(members: Members, record: LogRecord): boolean {
    const candidate = this.best[MESSAGE]!;
    if (candidate.rank === NO_RANK) return false;
    const key = members.keys[candidate.place];
    const isTemplate = key === '@mt' || key === 'MessageTemplate';
    // In a dump of Python's LogRecord, `msg` is the template and `message` is what it became.
    if (key === 'msg' && candidate.rank !== USERS_RANK && this.hasArgs) {
      const formatted = valueUnder(members, 'message');
      if (typeof formatted === 'string') {
        candidate.value = formatted;
        candidate.place = members.keys.lastIndexOf('message');
      }
    }
    record.message = (isTemplate ? candidate.value : candidate.take(this.isTaken)) as string;
    return isTemplate;
  }

  private readLevel(keys: readonly string[], record: LogRecord): void {
    const { options } = this;
    const name = this.best[LEVEL]!;
    const number = this.best[BARE_NUMBER]!;
    let named = name.rank === NO_RANK ? null : this.named(name.value as string);
    // Beside pino's `"level":30`, `"severity":"high"` is a field like any other.
    if (number.rank === USERS_RANK || (named?.levelno === null && number.rank <= name.rank)) named = null;
    if (number.rank === USERS_RANK || name.rank === USERS_RANK) this.best[PYTHON_NUMBER]!.rank = NO_RANK;
    if (named) name.take(this.isTaken);
    // GELF and mozlog write a syslog severity, which is below all of pino's levels.
    const isSeverity =
      this.isGelf ||
      (number.rank !== NO_RANK &&
        Number(number.value) < 8 &&
        options.levelScale === 'pino' &&
        /^severity$/i.test(keys[number.place]!));
    const levelno =
      this.takeNumber(PYTHON_NUMBER, 'python') ??
      named?.levelno ??
      this.takeNumber(BARE_NUMBER, named ? 'python' : isSeverity ? 'syslog' : options.levelScale) ??
      this.takeNumber(OTEL_NUMBER, 'otel') ??
      this.takeNumber(SYSLOG_NUMBER, 'syslog') ??
      // Serilog's compact form leaves out the level of Information.
      (!named && keys.includes('@t') ? INFO : null);
    record.levelno = levelno;
    if (named)
      record.level = named.levelno === null || named.levelno === levelno ? named.level : (name.value as string);
    else record.level = levelno === null ? null : options.levelNames.nameOf(levelno);
  }

  private named(written: string): NamedLevel {
    let named = this.names.get(written);
    if (!named) {
      named = namedLevel(written, this.options.levelNames);
      if (this.names.size < MAX_REMEMBERED_NAMES) this.names.set(written, named);
    }
    return named;
  }
}
