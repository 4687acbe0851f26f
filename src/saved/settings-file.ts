/** The TOML file of defaults and views: its form, and how a view is put into it. */
import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { parse, stringify, TomlError } from 'smol-toml';
import { nearest } from '../record/nearest.ts';
import { describeError, UsageError } from '../record/problems.ts';
import { readSmallFile, writeOwnFile } from './own-files.ts';

/** Options by their long names, each with its values as they would be typed. A flag that is off has none. */
export type SavedOptions = ReadonlyMap<string, readonly string[]>;

export type OptionForm = 'flag' | 'one' | 'many';

/** The only options that each kind of table may hold. */
export interface AllowedOptions {
  readonly defaults: ReadonlyMap<string, OptionForm>;
  readonly views: ReadonlyMap<string, OptionForm>;
}

const VERSION = 1;
const NEW_FILE = `# Defaults and saved views for logview. Each key is the long name of an option.\n`;
const COMMENT_OR_BLANK = /^\s*(?:#|$)/;

/** Null unless the line is a whole `key = value`. */
function valuesSetBy(line: string): string[] | null {
  try {
    return Object.values(parse(line)).flat().map(String);
  } catch {
    return null;
  }
}

/** Names the two commonest slips, which the library describes in terms of its grammar. */
function slipIn(line: string): string | null {
  if (/^\s*\[[\w.-]*\s*$/.test(line)) return 'the closing ] is missing';
  const isBare = /^\s*[\w-]+\s*=\s*[^\s"'[{#]/.test(line) && valuesSetBy(line.trim()) === null;
  return isBare ? 'put the value in quotes' : null;
}

/** The table that a line opens, if it is a header. */
function tableOpenedBy(line: string): string[] | null {
  if (!/^\s*\[/.test(line)) return null;
  const keys: string[] = [];
  try {
    for (let table: object = parse(line.trim()); Object.keys(table).length > 0; table = Object.values(table)[0]) {
      keys.push(Object.keys(table)[0]!);
    }
    return keys;
  } catch {
    return null;
  }
}

/** One file, read and checked for its form. What is wrong with it is a UsageError with its name, line and cause. */
export class SettingsFile {
  readonly defaults: SavedOptions;
  readonly views: ReadonlyMap<string, SavedOptions>;
  private readonly lines: readonly string[];
  private readonly hasVersion: boolean;

  /** A file that does not exist is an empty one. */
  static read(path: string, allowed: AllowedOptions): SettingsFile {
    let bytes: Buffer | null;
    try {
      bytes = readSmallFile(path);
    } catch (error) {
      throw new UsageError(`${path}: ${describeError(error)}`);
    }
    const text = bytes?.toString().replace(/^\ufeff/, '') ?? '';
    if (!bytes || isUtf8(bytes)) return new SettingsFile(path, text, allowed);
    throw new UsageError(`${path}, line ${text.split('\ufffd')[0]!.split('\n').length}: it is not UTF-8`);
  }

  private constructor(
    readonly path: string,
    private readonly text: string,
    private readonly allowed: AllowedOptions,
  ) {
    this.lines = text.split('\n');
    const { version, defaults = {}, views = {}, ...others } = this.parse();
    this.hasVersion = version !== undefined;
    if (this.hasVersion && version !== VERSION) {
      const isLater = typeof version === 'number' && version > VERSION;
      this.fail(['version'], isLater ? `version ${version} needs a later logview` : `write version = ${VERSION}`);
    }
    for (const key of Object.keys(others)) this.fail([key], `"${key}" stands outside [defaults] and [views.NAME]`);
    this.defaults = this.optionsIn(defaults, ['defaults'], allowed.defaults);
    this.views = new Map(
      this.entriesOf(views, ['views']).map(([name, view]) => [
        name,
        this.optionsIn(view, ['views', name], allowed.views),
      ]),
    );
  }

  /** `keys` lead to the value that is wrong. */
  fail(keys: readonly string[], cause: string): never {
    throw new UsageError(`${this.path}, line ${this.lineOf(keys) + 1}: ${cause}`);
  }

  /** Changes only that view's lines, so that comments and the rest stay as the user wrote them. */
  async saveView(name: string, options: SavedOptions): Promise<SettingsFile> {
    const lines = (this.text.trim() ? this.text : NEW_FILE).trimEnd().split(/\r?\n/);
    let start = lines.findIndex((line) => isDeepStrictEqual(tableOpenedBy(line), ['views', name]));
    if (start < 0) start = lines.push('', stringify({ views: { [name]: { key: 0 } } }).split('\n')[0]!) - 1;
    let end = start + 1;
    while (end < lines.length && !tableOpenedBy(lines[end]!)) end++;
    // A comment above the next table is that table's.
    while (COMMENT_OR_BLANK.test(lines[end - 1]!)) end--;
    lines.splice(start + 1, end - start - 1, ...this.linesOfView(options, lines.slice(start + 1, end)));
    if (!this.hasVersion) lines.splice(this.text.trim() ? 0 : 1, 0, `version = ${VERSION}`);
    const lineEnd = this.text.includes('\r\n') ? '\r\n' : '\n';
    const saved = this.changedTo(lines.join(lineEnd) + lineEnd, new Map(this.views).set(name, options));
    if (!saved) this.fail(['views', name], 'logview can only change views that are each written under [views.NAME]');
    await writeOwnFile(this.path, saved.text);
    return saved;
  }

  /** Of the old lines, the comments stay, and those that still say the right thing. A changed value keeps its place. */
  private linesOfView(options: SavedOptions, old: readonly string[]): string[] {
    const unwritten = new Map(options);
    const lineFor = (key: string): string => {
      const texts = options.get(key)!;
      return stringify({ [key]: this.allowed.views.get(key) === 'many' ? texts : texts[0] }).trim();
    };
    const kept = old.flatMap((line) => {
      if (COMMENT_OR_BLANK.test(line)) return [line];
      const key = /^\s*([\w-]+)\s*=/.exec(line)?.[1] ?? '';
      if (!unwritten.delete(key)) return [];
      return [isDeepStrictEqual(valuesSetBy(line), options.get(key)) ? line : lineFor(key)];
    });
    return [...kept, ...[...unwritten.keys()].map(lineFor)];
  }

  /** Null unless the text says exactly what it is meant to. */
  private changedTo(text: string, views: SettingsFile['views']): SettingsFile | null {
    try {
      const changed = new SettingsFile(this.path, text, this.allowed);
      return isDeepStrictEqual([changed.defaults, changed.views], [this.defaults, views]) ? changed : null;
    } catch {
      return null;
    }
  }

  private parse(): Record<string, unknown> {
    try {
      return parse(this.text);
    } catch (error) {
      const line = error instanceof TomlError ? error.line : 1;
      const cause = slipIn(this.lines[line - 1] ?? '') ?? describeError(error).replace(/^Invalid TOML document: /, '');
      throw new UsageError(`${this.path}, line ${line}: ${cause}`);
    }
  }

  private entriesOf(table: unknown, keys: readonly string[]): Array<[string, unknown]> {
    if (typeof table === 'object' && !Array.isArray(table) && !(table instanceof Date)) return Object.entries(table!);
    return this.fail(
      keys,
      `${keys.join('.')} must be a table: write [${keys[0] === 'views' ? 'views.NAME' : keys[0]}]`,
    );
  }

  private optionsIn(table: unknown, keys: readonly string[], allowed: ReadonlyMap<string, OptionForm>): SavedOptions {
    const options = new Map<string, string[]>();
    for (const [key, value] of this.entriesOf(table, keys)) {
      const fail = (cause: string): never => this.fail([...keys, key], cause);
      const form = allowed.get(key) ?? fail(this.whyNot(key, allowed));
      const values = Array.isArray(value) && form === 'many' ? value : [value];
      if (form === 'flag' && typeof value !== 'boolean') fail(`${key} takes true or false`);
      if (form !== 'flag' && !values.every((each) => typeof each === 'string' || typeof each === 'number')) {
        fail(`${key} takes a text in quotes${form === 'many' ? ', or a list of them' : ''}`);
      }
      options.set(key, form === 'flag' ? (value ? [''] : []) : values.map(String));
    }
    return options;
  }

  private whyNot(key: string, allowed: ReadonlyMap<string, OptionForm>): string {
    if (this.allowed.views.has(key)) return `${key} hides records, so it belongs under [views.NAME]`;
    if (this.allowed.defaults.has(key)) return `${key} belongs under [defaults]`;
    const meant = nearest(key, allowed.keys());
    return `"${key}" cannot be set in this file${meant ? `: did you mean ${meant}?` : ''}`;
  }

  /** The library does not say where a value stood, so it is looked for: under its table's header, if there is one. */
  private lineOf(keys: readonly string[]): number {
    const headerOf = (table: readonly string[]): number =>
      this.lines.findIndex((line) => isDeepStrictEqual(tableOpenedBy(line)?.slice(0, table.length), table));
    if (headerOf(keys) >= 0) return headerOf(keys);
    const from = keys.length > 1 ? Math.max(0, headerOf(keys.slice(0, -1))) : 0;
    const sets = (line: string): boolean =>
      !/^\s*#/.test(line) &&
      line
        .split('=')
        .slice(0, -1)
        .some(
          (part) =>
            part
              .replace(/["'\s]+$/, '')
              .split(/["'\s.{,]/)
              .at(-1) === keys.at(-1),
        );
    return Math.max(
      from,
      this.lines.findIndex((line, index) => index >= from && sets(line)),
    );
  }
}
