import type { Kernel } from '../kernel/kernel.ts';
import type { LevelNames } from '../record/levels.ts';
import type { ZoneChoice } from './time/time-zone.ts';

export type KeyName = 'time' | 'level' | 'logger' | 'message';

/** What the user has said about the input, for what inference cannot know. */
export interface ParseOptions {
  readonly levelNames: LevelNames;
  /** `--format` and `--datefmt`, in the order given. */
  readonly formats: readonly string[];
  readonly dateFormats: readonly string[];
  /** `--key`: dotted paths. */
  readonly keys: Readonly<Partial<Record<KeyName, string>>>;
  readonly levelScale: 'pino' | 'python' | 'syslog';
  readonly multiline: 'auto' | 'indented';
  readonly zones: readonly ZoneChoice[];
  readonly utc: boolean;
  /** Gives the kernel, or null to leave every line to the general parser. */
  readonly kernel: () => Kernel | null;
}
