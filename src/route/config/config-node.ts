import { resolveExternal } from '../../python/python-names.ts';
import { CRITICAL, type LevelNames, WARNING } from '../../record/levels.ts';
import type { Fields, FieldValue } from '../../record/log-record.ts';
import { nearest } from '../../record/nearest.ts';
import { UsageError } from '../../record/problems.ts';
import { valueToJson } from '../../record/record-json.ts';

/** A configuration in dictConfig's shape, whatever its syntax was. */
export interface ConfigDocument {
  readonly file: string;
  readonly root: Fields;
  readonly isIni: boolean;
  /** A key's place in the words of the file: `handlers.console.level`, or `[handler_console] level`. */
  locate(path: readonly string[]): string;
}

export interface ConfigContext {
  readonly document: ConfigDocument;
  readonly levelNames: LevelNames;
  /** By subject, so that each is said once. */
  readonly warnings: Map<string, string>;
  /** Values that Python would refuse or misread, for `--check`. */
  readonly mistakes: Set<string>;
}

const EXTRA_LEVELS = new Map([
  ['WARN', WARNING],
  ['FATAL', CRITICAL],
  ['SUCCESS', 25],
]);
const PYTHON_LEVELS = ['NOTSET', 'DEBUG', 'INFO', 'WARN', 'WARNING', 'ERROR', 'FATAL', 'CRITICAL'];
const NUMBER = /^[-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const MAX_REFERENCE_HOPS = 32;
const MAX_QUOTED_LENGTH = 80;

/** `did you mean …?`, or else the whole choice. */
export function suggest(word: string, candidates: readonly string[]): string {
  const likely = nearest(word, candidates);
  if (likely !== undefined) return `did you mean "${likely}"?`;
  return candidates.length > 0 ? `use one of ${candidates.join(', ')}` : 'none is defined';
}

/** A value in a configuration with its place, so that every complaint can name the file and the key. */
export class ConfigNode {
  constructor(
    private readonly context: ConfigContext,
    readonly path: readonly string[],
    readonly value: FieldValue | undefined,
  ) {}

  get key(): string {
    return this.path.at(-1)!;
  }

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  /** This node, or undefined when it is absent: `node.given?.text() ?? fallback`. */
  get given(): ConfigNode | undefined {
    return this.isAbsent ? undefined : this;
  }

  get quoted(): string {
    const text = valueToJson(this.value ?? null);
    return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  }

  fail(problem: string): never {
    throw new UsageError(this.located(problem));
  }

  warn(problem: string, subject = this.located(problem)): void {
    if (!this.context.warnings.has(subject)) this.context.warnings.set(subject, this.located(problem));
  }

  refusedByPython(problem: string, advice: string): void {
    this.context.mistakes.add(this.located(`${problem}, which Python refuses: ${advice}`));
  }

  keys(): string[] {
    return [...this.mapping().keys()];
  }

  /** A member, with a `cfg://` reference followed. An absent node has only absent members. */
  get(key: string): ConfigNode {
    return this.child(key, this.mapping().get(key));
  }

  members(): ConfigNode[] {
    return this.keys().map((key) => this.get(key));
  }

  items(): ConfigNode[] {
    if (this.isAbsent) return [];
    if (!Array.isArray(this.value)) this.fail(`${this.quoted} is not a list: write [${this.quoted}]`);
    return this.value.map((item, index) => this.child(String(index), item));
  }

  /** A mapping's members as plain values. */
  fields(): Fields {
    return new Map(this.members().map((member) => [member.key, member.value ?? null]));
  }

  text(): string {
    const value = this.constant();
    if (typeof value === 'string' || typeof value === 'number') return String(value);
    return this.mistyped(value instanceof Map ? 'text, in quotes if it starts with {' : 'text');
  }

  /** `takesText` is for the few places where Python is content with a number in quotes. */
  number(takesText = false): number {
    const value = this.constant();
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    const number = typeof value === 'string' && NUMBER.test(value) ? Number(value.replaceAll('_', '')) : Number.NaN;
    if (!Number.isFinite(number)) return this.mistyped('a number');
    if (!takesText) this.refusedByPython(`${this.quoted} is read as text`, `write ${number}, without quotes`);
    return number;
  }

  /** True or false as Python would take it. */
  flag(): boolean {
    if (typeof this.value === 'string' && /^(false|no|off|0)$/i.test(this.value)) {
      const problem = `${this.quoted} is text, which Python takes for true: write false, without quotes`;
      this.warn(problem);
      this.context.mistakes.add(this.located(problem));
    }
    return Boolean(this.value);
  }

  level(): number {
    const value = this.constant();
    if (typeof value === 'number' && Number.isInteger(value)) return value;
    const { levelNames } = this.context;
    const name = typeof value === 'string' ? value : this.quoted;
    const levelno = levelNames.suggestions.includes(name) ? levelNames.numberOf(name) : EXTRA_LEVELS.get(name);
    if (typeof levelno === 'number') {
      if (!PYTHON_LEVELS.includes(name) && !levelNames.defines(name)) {
        const advice = `write ${levelno}, or add --define-level ${name}=${levelno} if the program registers it`;
        this.refusedByPython(`${this.quoted} is a level of your own`, advice);
      }
      return levelno;
    }
    const likely = /^\d+$/.test(name) ? levelNames.nameOf(Number(name)) : name;
    const known = levelNames.suggestions;
    const advice = nearest(likely, known) ? suggest(likely, known) : `${suggest(likely, known)}, or add --define-level`;
    return this.fail(`${this.quoted} is not a level: ${advice}`);
  }

  choice<Choice extends string>(choices: readonly Choice[], noun: string, text = this.text()): Choice {
    return (
      choices.find((choice) => choice === text) ?? this.fail(`${this.quoted} is not ${noun}: ${suggest(text, choices)}`)
    );
  }

  /** The definition in a top-level section that this node names, or points at with `cfg://`. */
  definitionIn(section: 'formatters' | 'filters' | 'handlers'): ConfigNode {
    const definitions = new ConfigNode(this.context, [], this.context.document.root).get(section);
    if (this.value instanceof Map) {
      const pointedAt = definitions.members().find((definition) => definition.value === this.value);
      if (pointedAt) return pointedAt;
    }
    return definitions.get(this.choice(definitions.keys(), `among the ${section}`));
  }

  /** Refuses a key that is not among `known`, as Python does for a class's arguments. */
  allowOnly(known: readonly string[], owner: string): void {
    for (const key of this.keys()) {
      if (!known.includes(key)) this.get(key).fail(`${owner} has no such setting: ${suggest(key, known)}`);
    }
  }

  /** Where Python ignores unknown keys: a misspelling is still refused, and any other gets a warning. */
  expectOnly(known: readonly string[], owner: string): void {
    for (const key of this.keys().filter((each) => !known.includes(each))) {
      if (nearest(key, known)) this.get(key).fail(`${owner} has no such setting: ${suggest(key, known)}`);
      this.get(key).warn(`${owner} has no such setting, so it is ignored`);
    }
  }

  private located(problem: string): string {
    const { document } = this.context;
    return [document.file, document.locate(this.path), problem].filter(Boolean).join(': ');
  }

  private mistyped(wanted: string): never {
    return this.fail(
      this.isAbsent ? `it is missing: add it, as ${wanted}` : `${this.quoted} does not fit: write ${wanted}`,
    );
  }

  private mapping(): Fields {
    if (this.isAbsent) return new Map();
    return this.value instanceof Map ? this.value : this.mistyped('a mapping of names to values');
  }

  /** The value, or what an `ext://` reference stands for. */
  private constant(): FieldValue | undefined {
    if (typeof this.value !== 'string' || !this.value.startsWith('ext://')) return this.value;
    const name = this.value.slice('ext://'.length);
    return (
      resolveExternal(name) ?? this.fail(`logview runs no Python, so it cannot look up ${name}: write the value itself`)
    );
  }

  private child(key: string, value: FieldValue | undefined): ConfigNode {
    let node = new ConfigNode(this.context, [...this.path, key], value);
    for (let hops = 0; typeof node.value === 'string' && node.value.startsWith('cfg://'); hops++) {
      if (hops === MAX_REFERENCE_HOPS) node.fail(`${node.quoted} refers to itself: point it at a value`);
      node = new ConfigNode(this.context, node.path, node.referent(node.value.slice('cfg://'.length)));
    }
    return node;
  }

  private referent(reference: string): FieldValue | undefined {
    let value: FieldValue | undefined = this.context.document.root;
    for (const [, bracketed, word] of reference.matchAll(/\[([^\]]*)\]|([^.[\s]+)/g)) {
      const key = (bracketed ?? word)!;
      const members: Fields = Array.isArray(value)
        ? new Map(value.map((item, index) => [String(index), item]))
        : value instanceof Map
          ? value
          : new Map();
      if (!members.has(key)) this.fail(`there is no "${key}" for ${this.quoted}: ${suggest(key, [...members.keys()])}`);
      value = members.get(key);
    }
    return value;
  }
}
