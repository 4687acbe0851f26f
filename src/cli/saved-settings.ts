/** Lays the defaults and the view of the settings files under the command line. */
import { isDeepStrictEqual } from 'node:util';
import { isTerminal } from '../output/console.ts';
import { createParser } from '../parse/create-parser.ts';
import { nearest } from '../record/nearest.ts';
import { UsageError } from '../record/problems.ts';
import { projectSettingsPath, userSettingsPath } from '../saved/own-files.ts';
import { type AllowedOptions, type OptionForm, type SavedOptions, SettingsFile } from '../saved/settings-file.ts';
import type { SavedViews, TimeSpellings } from '../viewer/viewer-options.ts';
import { type Arguments, checkChoice } from './arguments.ts';
import { flagsOf, OPTIONS } from './option-table.ts';
import { filtersOf, parseOptionsOf, readSettings, type Settings } from './settings.ts';
import { refuseSlips, zoneWithoutFile } from './slips.ts';

// A project's file is somebody else's. No option that names a command, an address, a file or an output is in these lists.
const FILTERS = 'level logger exclude grep query since until mute context before-context after-context';
const DEFAULTS = 'theme utc keep format datefmt key level-scale multiline timezone';
const BOTH = 'fields hide-fields highlight define-level';
// Any other option replaces what is saved.
const ADD_UP = new Set('level exclude grep query mute hide-fields highlight define-level key timezone'.split(' '));
// A view's own replace the default's, or it could not take a default away. The two about fields only make sense together.
const DISPLAY = [['fields', 'hide-fields'], ['highlight']];

function formsOf(names: string): Map<string, OptionForm> {
  const options = OPTIONS.filter(({ long }) => names.split(' ').includes(long));
  return new Map(options.map(({ long, value, repeats }) => [long, repeats ? 'many' : value ? 'one' : 'flag']));
}

const ALLOWED: AllowedOptions = { defaults: formsOf(`${DEFAULTS} ${BOTH}`), views: formsOf(`${FILTERS} ${BOTH}`) };

/** A later layer wins. */
function merged(...layers: SavedOptions[]): Map<string, readonly string[]> {
  const given = new Map<string, readonly string[]>();
  const levelsOff = (): string[] => (given.get('exclude') ?? []).map((name) => `${name}=off`);
  for (const layer of layers) {
    // `--exclude` and `--hide-fields` beat their opposites, which a later layer must be able to say.
    if (layer.has('level')) given.set('level', [...(given.get('level') ?? []), ...levelsOff()]).delete('exclude');
    if (layer.has('fields')) given.delete('hide-fields');
    if (layer.has('context')) for (const side of ['before-context', 'after-context']) given.delete(side);
    for (const [key, values] of layer) given.set(key, [...(ADD_UP.has(key) ? (given.get(key) ?? []) : []), ...values]);
  }
  return new Map([...given].filter(([, values]) => values.length > 0));
}

function withView(defaults: SavedOptions, view: SavedOptions): Map<string, readonly string[]> {
  const replaced = DISPLAY.filter((keys) => keys.some((key) => view.has(key))).flat();
  return merged(new Map([...defaults].filter(([key]) => !replaced.includes(key))), view);
}

function spellingsOf(given: SavedOptions, settings: Settings): TimeSpellings {
  const bounds = (['since', 'until'] as const).filter((bound) => settings[bound] !== null);
  return new Map(bounds.map((bound) => [settings[bound]!, given.get(bound)!.at(-1)!]));
}

function settingsOf(given: SavedOptions): Settings {
  return readSettings({ given, files: [], command: null }, Date.now());
}

/** Reads each option by itself, so that a wrong value is reported with its line. */
function checkValues(file: SettingsFile, table: string[], options: SavedOptions, levelNames: readonly string[]): void {
  const own = options.get('define-level') ?? [];
  for (const [key, values] of [['define-level', own] as const, ...options]) {
    try {
      for (const value of values) checkChoice(OPTIONS.find(({ long }) => long === key)!, value);
      const settings = settingsOf(
        merged(new Map([['define-level', [...levelNames, ...own]]]), new Map([[key, values]])),
      );
      // Which files a zone may name is only known when there are some.
      refuseSlips({ ...settings, timezone: [] });
      filtersOf(settings);
      if (!ALLOWED.views.has(key)) createParser(parseOptionsOf(settings));
    } catch (error) {
      if (error instanceof UsageError) file.fail([...table, key], error.message);
      throw error;
    }
  }
}

function readChecked(path: string): SettingsFile {
  const file = SettingsFile.read(path, ALLOWED);
  checkValues(file, ['defaults'], file.defaults, []);
  return file;
}

/** The user's file and the project's. A broken one is left out, and named among the problems. */
export class SavedSettings implements SavedViews {
  readonly problems: string[] = [];
  private user = this.tryToRead(userSettingsPath());
  private readonly project = this.tryToRead(projectSettingsPath());
  private readonly defaults = merged(this.user?.defaults ?? new Map(), this.project?.defaults ?? new Map());
  /** The custom levels of this run. */
  private levelNames: readonly string[] = [];
  private given: SavedOptions = new Map();

  /** The command line, with the defaults and the view that it asks for. */
  under(args: Arguments): Arguments {
    const name = args.given.get('view')?.at(-1);
    if (name !== undefined && this.problems[0]) throw new UsageError(this.problems[0]);
    this.levelNames = merged(this.defaults, args.given).get('define-level') ?? [];
    const saved = withView(this.defaults, name === undefined ? new Map() : this.view(name));
    // Fields that are typed ask for pretty output. Those that are saved only apply to it.
    const form = args.given.get('output')?.at(-1) ?? (isTerminal('stdout') ? 'pretty' : 'raw');
    if (form !== 'pretty') for (const key of ['fields', 'hide-fields']) saved.delete(key);
    // A default zone for a file that is not being read is no slip.
    const isForThisRun = (zone: string): boolean =>
      !zoneWithoutFile(readSettings({ ...args, given: merged(saved, args.given).set('timezone', [zone]) }, Date.now()));
    saved.set('timezone', saved.get('timezone')?.filter(isForThisRun) ?? []);
    this.given = merged(saved, args.given);
    this.levelNames = this.given.get('define-level') ?? [];
    return { ...args, given: this.given };
  }

  /** For the settings that were read from what `under` gave. */
  timeSpellingsOf(settings: Settings): TimeSpellings {
    return spellingsOf(this.given, settings);
  }

  /** The user may never have seen a file that came with a project, and yet it changes what the viewer does. */
  projectNote(): string | false {
    const keys = [...(this.project?.defaults.keys() ?? [])];
    return keys.length > 0 && `${this.project!.path} sets ${keys.join(', ')}`;
  }

  names(): string[] {
    return [...new Set([...(this.user?.views.keys() ?? []), ...(this.project?.views.keys() ?? [])])].sort();
  }

  load(name: string): ReturnType<SavedViews['load']> {
    const given = withView(this.defaults, this.view(name));
    // The records have been read by now, so a view cannot bring level names of its own.
    const missing = (given.get('define-level') ?? []).filter((level) => !this.levelNames.includes(level));
    const warning =
      missing.length > 0
        ? `the view ${name} defines ${missing.join(', ')}, which takes effect only at the start: use --view`
        : null;
    try {
      const settings = settingsOf(given.set('define-level', this.levelNames));
      const { fields, hideFields, highlight } = settings;
      const display = { fields, hideFields, highlight };
      return { filters: filtersOf(settings), display, timeSpellings: spellingsOf(given, settings), warning };
    } catch (error) {
      throw warning && error instanceof UsageError ? new UsageError(warning) : error;
    }
  }

  async save(name: string, flags: ReadonlyArray<readonly [string, string]>): Promise<string> {
    const options = new Map<string, readonly string[]>();
    for (const [flag, value] of flags) {
      const { long } = OPTIONS.find((option) => flagsOf(option).includes(flag))!;
      options.set(long, [...(options.get(long) ?? []), value]);
    }
    if (this.levelNames.length > 0) options.set('define-level', [...new Set(this.levelNames)]);
    // What could not be read back is not written.
    filtersOf(settingsOf(options));
    this.keepWhatDiffers(options);
    // Read again: the user or another viewer may have changed the file.
    this.user = await readChecked(userSettingsPath()).saveView(name, options);
    return this.user.path;
  }

  /** What the defaults say is left to them, and one that the user has taken away is saved as an empty list. */
  private keepWhatDiffers(options: Map<string, readonly string[]>): void {
    for (const keys of DISPLAY) {
      const [usual, wanted] = [this.defaults, options].map((all) =>
        settingsOf(new Map([...all].filter(([key]) => keys.includes(key)))),
      );
      if (isDeepStrictEqual(usual, wanted)) for (const key of keys) options.delete(key);
      else if (!keys.some((key) => options.has(key))) options.set(keys.at(-1)!, []);
    }
  }

  /** The user's own comes first, or saving under a name of the project's would do nothing. */
  private view(name: string): SavedOptions {
    const file = [this.user, this.project].find((each) => each?.views.has(name));
    if (!file) {
      const names = this.names();
      const meant = nearest(name, names);
      const known =
        names.length > 0 ? `there ${names.length > 1 ? 'are' : 'is'} ${names.join(', ')}` : 'S in the viewer saves one';
      throw new UsageError(`no view is named "${name}": ${meant ? `did you mean ${meant}?` : known}`);
    }
    checkValues(file, ['views', name], file.views.get(name)!, this.levelNames);
    return file.views.get(name)!;
  }

  private tryToRead(path: string | null): SettingsFile | null {
    try {
      return path === null ? null : readChecked(path);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.problems.push(error.message);
      return null;
    }
  }
}
