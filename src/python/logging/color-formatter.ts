import { compileTemplate, type Formatter, type FormatterOptions, withTraces } from './formatter.ts';
import { type AttributeReader, levelNameOf } from './record-attributes.ts';

/** The colours for each level name. */
export type Palette = ReadonlyMap<string, readonly string[]>;

export interface ColorOptions {
  /** By the attribute that they fill: `log_color`, and the secondary ones. */
  readonly palettes: ReadonlyMap<string, Palette>;
  readonly reset: boolean;
  readonly enabled: boolean;
}

function colorCodes(): Map<string, string> {
  const codes = new Map(Object.entries({ reset: '0', bold: '1', thin: '2' }));
  for (const [index, hue] of 'black red green yellow blue purple cyan white'.split(' ').entries()) {
    for (const [name, code] of [[hue, 30 + index] as const, [`light_${hue}`, 90 + index] as const]) {
      for (const prefix of ['', 'fg_']) {
        codes
          .set(prefix + name, `${code}`)
          .set(`${prefix}bold_${name}`, `1;${code}`)
          .set(`${prefix}thin_${name}`, `2;${code}`);
      }
      codes.set(`bg_${name}`, `${code + 10}`);
    }
    codes.set(`bg_bold_${hue}`, `${100 + index}`);
  }
  for (let index = 0; index < 256; index++)
    codes.set(`fg_${index}`, `38;5;${index}`).set(`bg_${index}`, `48;5;${index}`);
  return codes;
}

/** colorlog's names for colours, with their SGR parameters. */
export const COLOR_CODES: ReadonlyMap<string, string> = colorCodes();

export const DEFAULT_LOG_COLORS: Palette = new Map(
  Object.entries({ DEBUG: ['white'], INFO: ['green'], WARNING: ['yellow'], ERROR: ['red'], CRITICAL: ['bold_red'] }),
);

/** Writes what colorlog's ColoredFormatter does. */
export function createColorFormatter(options: FormatterOptions, { palettes, reset, enabled }: ColorOptions): Formatter {
  const paint = (colors: readonly string[] = []): string =>
    enabled ? colors.map((color) => `\x1b[${COLOR_CODES.get(color)}m`).join('') : '';
  const template = compileTemplate(options, (name): AttributeReader | undefined => {
    const palette = palettes.get(name);
    if (palette) return (record) => paint(palette.get(levelNameOf(record)));
    return COLOR_CODES.has(name) ? () => paint([name]) : undefined;
  });
  const ending = reset ? paint(['reset']) : '';
  return withTraces((record) => {
    const text = template(record);
    return text.endsWith(ending) ? text : text + ending;
  });
}
