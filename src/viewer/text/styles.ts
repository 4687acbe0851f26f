import { Chalk } from 'chalk';
import { WARNING } from '../../record/levels.ts';
import { type StyledLine, span } from '../../render/spans.ts';
import { PLAIN, type Style, styleOf, type Theme } from '../../render/theme.ts';

/** A dialog's border and padding. */
export const DIALOG_MARGINS = 4;

/** The theme of the records, and the styles of everything around them. */
export interface Styles extends Theme {
  readonly accent: Style;
  readonly border: Style;
  /** Behind the status line. */
  readonly bar: Style;
  /** Behind the selected row. Without enough colours for a tint it is reverse video, and the row has no others. */
  readonly selected: Style;
  readonly hasTints: boolean;
  readonly match: Style;
  readonly caret: Style;
  readonly warning: Style;
}

export function createStyles(theme: Theme): Styles {
  // Bold and reverse video are not colours, so they remain under NO_COLOR.
  const attributes = new Chalk({ level: 1 });
  const chalk = new Chalk({ level: theme.colorLevel });
  const isDark = theme.name === 'dark';
  const hasTints = theme.colorLevel > 1;
  return {
    ...theme,
    hasTints,
    strong: styleOf(attributes.bold),
    accent: styleOf(hasTints ? chalk.ansi256(isDark ? 75 : 26) : chalk.cyan),
    border: hasTints ? styleOf(chalk.ansi256(isDark ? 240 : 248)) : theme.faint,
    bar: hasTints ? styleOf(chalk.bgAnsi256(isDark ? 236 : 254).ansi256(isDark ? 252 : 236)) : PLAIN,
    selected: styleOf(hasTints ? chalk.bgAnsi256(isDark ? 237 : 253).ansi256(isDark ? 255 : 232) : attributes.inverse),
    match: styleOf(
      hasTints
        ? chalk.bgAnsi256(221).ansi256(16)
        : theme.colorLevel > 0
          ? chalk.bgYellow.black
          : attributes.bold.underline,
    ),
    highlights: theme.colorLevel > 0 ? theme.highlights : [styleOf(attributes.underline)],
    caret: styleOf(attributes.inverse),
    warning: theme.message(WARNING),
  };
}

export function both(outer: Style, inner: Style): Style {
  return { open: outer.open + inner.open, close: inner.close + outer.close };
}

/** A line as it looks when it is the selected one. */
export function onSelection(line: StyledLine, styles: Styles): StyledLine {
  const keeps = (style: Style): boolean =>
    styles.hasTints || style === styles.match || styles.highlights.includes(style);
  return line.map(({ text, style }) => span(text, both(styles.selected, keeps(style) ? style : PLAIN)));
}
