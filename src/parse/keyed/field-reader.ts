import { INFO } from '../../record/levels.ts';
import type { Fields, FieldValue, LogRecord } from '../../record/log-record.ts';
import type { ParseOptions } from '../parse-options.ts';
import { DEAD, type KeyTrie, NO_ROLE, START, USERS_RANK } from './key-trie.ts';
import { isLevelName, levelNumberIn, type NamedLevel, namedLevel, onPythonScale, type Scale } from './keyed-level.ts';
import { keyedTime } from './keyed-time.ts';
import { fillTemplate, indirectException } from './library-habits.ts';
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

/** A member of an object, and the member that holds that object. */
interface Member {
  readonly owner: Fields;
  readonly key: string;
  readonly value: FieldValue;
  readonly rank: number;
  readonly parent: Member | null;
}

function remove(member: Member): void {
  member.owner.delete(member.key);
  if (member.owner.size === 0 && member.parent) remove(member.parent);
}

/** Moves a record's time, level, logger, message and exception out of its fields. A value of the wrong type stays. */
export class FieldReader {
  private readonly best = new Array<Member | null>(ROLE_COUNT + 1).fill(null);
  private readonly names = new Map<string, NamedLevel>();
  private mayHoldException = false;

  constructor(
    private readonly trie: KeyTrie,
    private readonly options: ParseOptions,
  ) {}

  read(fields: Fields, record: LogRecord, now: number): void {
    const { best } = this;
    for (let role = 0; role < best.length; role++) best[role] = null;
    this.mayHoldException = false;
    this.search(fields, START, null, record, now);
    record.fields = fields;
    record.exception = this.takeText(EXCEPTION) ?? (this.mayHoldException ? indirectException(fields) : null);
    this.readLevel(fields, record);
    this.readMessage(fields, record);
    record.logger = this.takeText(LOGGER);
    if (best[TIME]) remove(best[TIME]);
  }

  private search(owner: Fields, from: number, parent: Member | null, record: LogRecord, now: number): void {
    const { trie, best } = this;
    for (const key of owner.keys()) {
      const state = trie.after(from, key);
      if (state === DEAD) continue;
      const value = owner.get(key)!;
      const member = { owner, key, value, rank: trie.ranks[state]!, parent };
      if (value instanceof Map && trie.inside(state) !== DEAD)
        this.search(value, trie.inside(state), member, record, now);
      let role = trie.roles[state]!;
      if (role === MARKER || role === EXCEPTION) this.mayHoldException = true;
      if (role === LEVEL && levelNumberIn(value) !== null) role = BARE_NUMBER;
      if (role === NO_ROLE || (best[role] && best[role]!.rank <= member.rank)) continue;
      if (role === TIME) {
        const time = keyedTime(value, now, this.options.dateFormats);
        if (time === null) continue;
        record.time = time;
      } else if (!suits(role, value)) continue;
      best[role] = member;
    }
  }

  private takeText(role: number): string | null {
    const member = this.best[role];
    if (!member) return null;
    remove(member);
    return member.value as string;
  }

  private takeNumber(role: number, scale: Scale): number | null {
    const member = this.best[role];
    const levelno = member ? onPythonScale(levelNumberIn(member.value)!, scale) : null;
    if (levelno !== null) remove(member!);
    return levelno;
  }

  private readMessage(fields: Fields, record: LogRecord): void {
    const member = this.best[MESSAGE];
    if (!member) return;
    if (member.key === '@mt' || member.key === 'MessageTemplate') {
      record.message = fillTemplate(member.value as string, fields);
      return;
    }
    // In a dump of Python's LogRecord, `msg` is the template and `message` is what it became.
    const formatted = member.key === 'msg' && member.rank !== USERS_RANK && fields.has('args') && fields.get('message');
    record.message = typeof formatted === 'string' ? formatted : (member.value as string);
    remove(typeof formatted === 'string' ? { ...member, key: 'message' } : member);
  }

  private readLevel(fields: Fields, record: LogRecord): void {
    const { best, options } = this;
    if (best[BARE_NUMBER]?.rank === USERS_RANK) best[LEVEL] = best[PYTHON_NUMBER] = null;
    if (best[LEVEL]?.rank === USERS_RANK) best[BARE_NUMBER] = best[PYTHON_NUMBER] = null;
    const written = this.takeText(LEVEL);
    const named = written === null ? null : this.named(written);
    const bareScale = named ? 'python' : fields.has('short_message') ? 'syslog' : options.levelScale;
    const levelno =
      this.takeNumber(PYTHON_NUMBER, 'python') ??
      named?.levelno ??
      this.takeNumber(BARE_NUMBER, bareScale) ??
      this.takeNumber(OTEL_NUMBER, 'otel') ??
      this.takeNumber(SYSLOG_NUMBER, 'syslog') ??
      // Serilog's compact form leaves out the level of Information.
      (!named && fields.has('@t') ? INFO : null);
    record.levelno = levelno;
    if (named) record.level = named.levelno === null || named.levelno === levelno ? named.level : written;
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

function suits(role: number, value: FieldValue): boolean {
  if (role === MESSAGE) return typeof value === 'string';
  if (role === LOGGER || role === EXCEPTION) return typeof value === 'string' && value !== '';
  if (role === LEVEL) return isLevelName(value);
  return role !== MARKER && levelNumberIn(value) !== null;
}
