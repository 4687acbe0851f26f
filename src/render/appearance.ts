import type { ColorSupportLevel } from 'chalk';
import { createTheme, type Theme, type ThemeName } from './theme.ts';

/** `--color` and `--theme`; null leaves each to the terminal. */
export interface Appearance {
  readonly color: 'auto' | 'always' | 'never' | null;
  readonly theme: ThemeName | null;
}

function colorLevel(when: Appearance['color'], isTerminal: boolean, env: NodeJS.ProcessEnv): ColorSupportLevel {
  const depth = env.COLORTERM || /256|direct|kitty|ghostty|alacritty/.test(env.TERM ?? '') || env.WT_SESSION ? 2 : 1;
  if (when === 'always') return depth;
  if (when === 'never' || env.NO_COLOR || env.FORCE_COLOR === '0' || env.FORCE_COLOR === 'false') return 0;
  if (env.FORCE_COLOR === '2' || env.FORCE_COLOR === '3') return 2;
  return env.FORCE_COLOR || (isTerminal && env.TERM !== 'dumb') ? depth : 0;
}

/** Some terminals name their background in COLORFGBG; 7 and 15 are white. */
function themeName(env: NodeJS.ProcessEnv): ThemeName {
  return /;(7|15)$/.test(env.COLORFGBG ?? '') ? 'light' : 'dark';
}

export function themeFor({ color, theme }: Appearance, isTerminal: boolean, env: NodeJS.ProcessEnv): Theme {
  return createTheme(theme ?? themeName(env), colorLevel(color, isTerminal, env));
}
