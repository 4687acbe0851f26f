import { loggerName, readFileSync, statSync } from './tapping.ts';

const MOST_REMEMBERED_NAMES = 10_000;

/** The levels set in logview, from a file of `LEVEL NAME` lines. That is all that the agent ever takes from it. */
export class LevelOverrides {
  areSet = false;
  /** For a library that remembers which loggers are on. */
  readonly listeners: Array<() => void> = [];
  private levels = new Map<string, number>();
  private readonly thresholds = new Map<string, number>();
  private version = '';

  constructor(private readonly path: string) {}

  /** Whether the logger's own setting, or else its nearest ancestor's, asks for this level. */
  want(logger: string, levelno: number): boolean {
    return this.areSet && levelno >= (this.thresholds.get(logger) ?? this.findThreshold(logger));
  }

  refresh(): void {
    try {
      const { ino, mtimeMs, size } = statSync(this.path);
      const version = `${ino} ${mtimeMs} ${size}`;
      if (version !== this.version) this.replace(readFileSync(this.path, 'utf8'));
      this.version = version;
    } catch (error) {
      // Out of descriptors, or no longer this user: the levels stay as they are.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') this.lift();
    }
  }

  lift(): void {
    if (this.areSet) this.replace('');
  }

  private replace(text: string): void {
    const entries = text.split('\n').map((line) => /^(\d+) (.*)$/.exec(line));
    this.levels = new Map(entries.flatMap((entry) => (entry ? [[loggerName(entry[2]!), Number(entry[1])]] : [])));
    this.thresholds.clear();
    this.areSet = this.levels.size > 0;
    for (const listener of this.listeners) listener();
  }

  private findThreshold(logger: string): number {
    let key = logger;
    while (key !== '' && !this.levels.has(key)) key = key.slice(0, Math.max(key.lastIndexOf('.'), 0));
    const threshold = this.levels.get(key || 'root') ?? Number.POSITIVE_INFINITY;
    if (this.thresholds.size < MOST_REMEMBERED_NAMES) this.thresholds.set(logger, threshold);
    return threshold;
  }
}
