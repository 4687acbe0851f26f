import { Chalk, type ChalkInstance, type ColorSupportLevel } from 'chalk';
import { CRITICAL, DEBUG, ERROR, INFO, WARNING } from '../record/levels.ts';

/** The codes that turn a look on and off. Both are empty without colour. */
export interface Style {
  readonly open: string;
  readonly close: string;
}

export const PLAIN: Style = { open: '', close: '' };

export type ThemeName = 'dark' | 'light';

type Hue = 'blue' | 'green' | 'yellow' | 'red' | 'cyan';
type QuietHue = 'number' | 'place' | 'id' | 'quoted';

export interface Theme {
  readonly name: ThemeName;
  /** 0 for none, 1 for 16 colours, 2 and 3 for more. */
  readonly colorLevel: ColorSupportLevel;
  readonly faint: Style;
  readonly strong: Style;
  readonly key: Style;
  /** The line of a stack trace that names the error. */
  readonly failure: Style;
  /** For what stands out in a message. */
  readonly values: Readonly<Record<QuietHue, Style>>;
  /** For the user's own words, in turn. */
  readonly highlights: readonly Style[];
  level(levelno: number): Style;
  message(levelno: number): Style;
  /** The same for a name in every run. */
  logger(name: string): Style;
  /** For a service or a file: as `logger`, unless another has that colour already and one is still free. */
  source(label: string): Style;
}

// From the 256-colour cube, leaving out the reds and yellows that mean trouble.
const LOGGER_COLORS: Record<ThemeName, readonly number[]> = {
  dark: [39, 43, 69, 75, 78, 80, 105, 111, 114, 116, 135, 141, 147, 150, 176, 182],
  light: [18, 20, 22, 23, 24, 25, 26, 28, 29, 30, 54, 55, 57, 61, 90, 91],
};

// Most terminals' own blue and red are too dark on black or on the selected row; their yellow, green and cyan too
// pale on white. The cube has legible ones.
const LEGIBLE: Record<ThemeName, Partial<Record<Hue, number>>> = {
  dark: { blue: 69, red: 203 },
  light: { yellow: 130, green: 28, cyan: 30 },
};

// Greyish, so that the levels remain what the eye finds first.
const VALUE_COLORS: Record<ThemeName, Record<QuietHue, number>> = {
  dark: { number: 146, place: 110, id: 139, quoted: 108 },
  light: { number: 60, place: 24, id: 96, quoted: 22 },
};
const HIGHLIGHT_BACKGROUNDS = [123, 219, 157, 216, 147];

export function styleOf(paint: ChalkInstance): Style {
  const [open = '', close = ''] = paint('\0').split('\0');
  return { open, close };
}

export function styled(text: string, style: Style): string {
  return style.open + text + style.close;
}

function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < name.length; index++) hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

function distinctColors(colors: readonly Style[]): (label: string) => Style {
  const owners: Array<string | undefined> = colors.map(() => undefined);
  return (label) => {
    if (owners.includes(label)) return colors[owners.indexOf(label)]!;
    const hash = hashOf(label);
    // Neighbours in the list look alike, so the search takes long steps.
    const slots = colors.map((_, step) => (hash + step * 7) % colors.length);
    const slot = slots.find((each) => owners[each] === undefined) ?? slots[0]!;
    owners[slot] ??= label;
    return colors[slot]!;
  };
}

export function createTheme(name: ThemeName, colorLevel: ColorSupportLevel): Theme {
  const chalk = new Chalk({ level: colorLevel });
  const legible = (hue: Hue): Style => {
    const color = LEGIBLE[name][hue];
    if (color === undefined) return styleOf(chalk[hue]);
    return styleOf(colorLevel > 1 ? chalk.ansi256(color) : chalk[name === 'dark' ? (`${hue}Bright` as const) : hue]);
  };
  const faint = styleOf(chalk.dim);
  const [debug, info, warning] = [legible('blue'), legible('green'), legible('yellow')];
  const [error, critical] = [styleOf(chalk.red.bold), styleOf(chalk.bgRed.whiteBright.bold)];
  const failure = legible('red');
  const loggers = (
    colorLevel > 1
      ? LOGGER_COLORS[name].map((color) => chalk.ansi256(color))
      : [chalk.cyan, chalk.magenta, chalk.green, chalk.magentaBright, chalk.blueBright]
  ).map(styleOf);
  const quiet = (hue: QuietHue, basic: ChalkInstance): Style =>
    styleOf(colorLevel > 1 ? chalk.ansi256(VALUE_COLORS[name][hue]) : basic);
  const highlights =
    colorLevel > 1
      ? HIGHLIGHT_BACKGROUNDS.map((color) => chalk.bgAnsi256(color).ansi256(16))
      : [chalk.bgCyan.black, chalk.bgMagenta.whiteBright, chalk.bgGreen.black];
  return {
    name,
    colorLevel,
    faint,
    strong: styleOf(chalk.bold),
    key: legible('cyan'),
    failure,
    values: {
      number: quiet('number', chalk.cyan),
      place: quiet('place', name === 'dark' ? chalk.blueBright : chalk.blue),
      id: quiet('id', chalk.magenta),
      quoted: quiet('quoted', chalk.green),
    },
    highlights: highlights.map(styleOf),
    level(levelno) {
      if (levelno >= CRITICAL) return critical;
      if (levelno >= ERROR) return error;
      if (levelno >= WARNING) return warning;
      if (levelno >= INFO) return info;
      return levelno >= DEBUG ? debug : faint;
    },
    message: (levelno) => (levelno >= ERROR ? failure : levelno >= WARNING ? warning : PLAIN),
    source: distinctColors(loggers),
    logger: (logger) => loggers[hashOf(logger) % loggers.length]!,
  };
}
