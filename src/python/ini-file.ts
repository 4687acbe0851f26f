import { UsageError } from '../record/problems.ts';

type Section = Map<string, string>;

const MAX_INTERPOLATION_DEPTH = 10;
const MAX_VALUE_LENGTH = 1024 * 1024;

/** An INI file as Python's `configparser` reads it, with `[DEFAULT]` and `%(name)s` interpolation. */
export class IniFile {
  private readonly sections = new Map<string, Section>();
  private readonly defaults: Section;

  constructor(text: string, defaults: Iterable<readonly [string, string]>) {
    this.defaults = new Map(defaults);
    let section: Section | null = null;
    let option: { key: string; indent: number } | null = null;
    for (const [index, line] of text.split('\n').entries()) {
      const content = line.trim();
      const indent = line.search(/\S/);
      if (/^[#;]/.test(content)) continue;
      if (option && (content === '' || indent > option.indent)) {
        section!.set(option.key, `${section!.get(option.key)}\n${content}`);
      } else if (/^\[.+\]/.test(content)) {
        section = this.addSection(content.slice(1, content.lastIndexOf(']')), index + 1);
        option = null;
      } else if (content !== '') option = { key: this.addOption(section, content, index + 1), indent };
    }
  }

  get sectionNames(): string[] {
    return [...this.sections.keys()];
  }

  /** The keys written in the section itself. */
  keysOf(section: string): string[] {
    return [...(this.sections.get(section)?.keys() ?? [])];
  }

  raw(section: string, key: string): string | undefined {
    return (this.sections.get(section)?.get(key) ?? this.defaults.get(key))?.trimEnd();
  }

  get(section: string, key: string): string | undefined {
    const fail = (problem: string): never => {
      throw new UsageError(`[${section}] ${key}: ${problem}`);
    };
    let budget = MAX_VALUE_LENGTH;
    const interpolate = (value: string, depth: number): string => {
      budget -= value.length + 1;
      if (depth > MAX_INTERPOLATION_DEPTH || budget < 0) fail('its %(name)s values never end: remove the loop');
      return value.replace(/%%|%\(([^)]+)\)s|%/g, (match, name?: string) => {
        if (name === undefined) return match === '%%' ? '%' : fail('it has a lone %: write %%');
        const inner =
          this.raw(section, name.toLowerCase()) ?? fail(`${match} has no value: add ${name} under [DEFAULT]`);
        return interpolate(inner, depth + 1);
      });
    };
    const value = this.raw(section, key);
    return value && interpolate(value, 0);
  }

  private addSection(name: string, line: number): Section {
    if (name === 'DEFAULT') return this.defaults;
    if (this.sections.has(name)) throw new UsageError(`line ${line}: [${name}] comes twice: merge the two`);
    this.sections.set(name, new Map());
    return this.sections.get(name)!;
  }

  private addOption(section: Section | null, content: string, line: number): string {
    const delimiter = content.search(/[=:]/);
    if (!section) throw new UsageError(`line ${line}: it is outside any section: start with one such as [loggers]`);
    if (delimiter < 1) throw new UsageError(`line ${line}: it is not a setting: write key = value`);
    const key = content.slice(0, delimiter).trim().toLowerCase();
    if (section !== this.defaults && section.has(key))
      throw new UsageError(`line ${line}: ${key} comes twice: remove one`);
    section.set(key, content.slice(delimiter + 1).trim());
    return key;
  }
}
