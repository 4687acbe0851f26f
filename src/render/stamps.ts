import { detached } from '../record/detached.ts';
import { harmlessLine } from './harmless.ts';
import { shortName } from './short-name.ts';
import { paddingFor } from './text-width.ts';
import type { Style, Theme } from './theme.ts';

/** A piece that many records share, worked out once, so that a row has fewer pieces to join. */
export interface Stamp {
  /** Harmless, and on one line. */
  readonly text: string;
  readonly style: Style;
  /** Unstyled spaces after it. */
  readonly padding: string;
  /** All of that, as a terminal takes it. */
  readonly painted: string;
}

const MAX_REMEMBERED = 2000;
const MOST_RECENT_KEYS = 32;
const MAX_NAME_LENGTH = 200;
const SHORT_LEVELS = new Map([
  ['WARNING', 'WARN'],
  ['CRITICAL', 'CRIT'],
  ['NOTICE', 'NOTE'],
  ['SUCCESS', 'SUCC'],
]);

function stampOf(text: string, style: Style, padding: string): Stamp {
  // `join` gives one flat string, where `+` would give a tree to be walked for every record.
  return { text, style, padding, painted: text ? [style.open, text, style.close, padding].join('') : padding };
}

/** A text in a column of this width, and the gap to the next column. */
export function cellOf(text: string, width: number, style: Style): Stamp {
  return stampOf(text, style, `${paddingFor(text, width)} `);
}

/** Stamps by name. One is made again when its `variant`, a number for all else that it depends on, has changed. */
class Shelf {
  private readonly kept = new Map<string, { variant: number; stamp: Stamp }>();

  get(name: string, variant: number): Stamp | undefined {
    const found = this.kept.get(name);
    return found?.variant === variant ? found.stamp : undefined;
  }

  keep(name: string, variant: number, make: (name: string) => Stamp): Stamp {
    if (name.length > MAX_NAME_LENGTH) return make(name);
    if (this.kept.size >= MAX_REMEMBERED) this.kept.clear();
    const copy = detached(name);
    const stamp = make(copy);
    this.kept.set(copy, { variant, stamp });
    return stamp;
  }
}

export class Stamps {
  private readonly levels = new Shelf();
  private readonly loggers = new Shelf();
  private readonly keys = new Shelf();
  private readonly recentKeys: Array<{ path: string; stamp: Stamp }> = [];

  constructor(readonly theme: Theme) {}

  /** 8 columns fit every standard name; below that, names are abbreviated. */
  level(level: string, countedLevel: number, width: number): Stamp {
    const variant = countedLevel * 256 + width;
    return (
      this.levels.get(level, variant) ??
      this.levels.keep(level, variant, (written) => {
        const name = harmlessLine(written);
        const fitted = width >= 8 ? name : (SHORT_LEVELS.get(name) ?? name).slice(0, width);
        return cellOf(fitted, width, this.theme.level(countedLevel));
      })
    );
  }

  logger(logger: string, width: number, shortens: boolean): Stamp {
    const variant = shortens ? -width : width;
    return (
      this.loggers.get(logger, variant) ??
      this.loggers.keep(logger, variant, (written) => {
        const name = harmlessLine(written);
        return cellOf(shortens ? shortName(name, width) : name, width, this.theme.logger(name));
      })
    );
  }

  /** `place` is the field's among its record's, where the record before most likely had the same key. */
  key(path: string, place: number): Stamp {
    const recent = this.recentKeys[place];
    if (recent?.path === path) return recent.stamp;
    const stamp =
      this.keys.get(path, 0) ??
      this.keys.keep(path, 0, (written) => stampOf(` ${harmlessLine(written)}=`, this.theme.key, ''));
    if (place < MOST_RECENT_KEYS) this.recentKeys[place] = { path, stamp };
    return stamp;
  }
}
