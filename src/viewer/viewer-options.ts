import type { Filters } from '../filter/filters.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { Micros } from '../record/log-record.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Reporter } from '../record/problems.ts';
import type { FieldChoice } from '../render/field-picker.ts';
import type { Theme } from '../render/theme.ts';
import type { FilterHistory } from '../saved/filter-history.ts';
import type { CommandInput, Input, LiveProgram } from '../sources/input.ts';

/** What the user has chosen to see on each row. */
export interface RowDisplay extends FieldChoice {
  readonly highlight: readonly string[];
}

/** How the ends of the time range were written, so that `1h` is saved as that and not as the moment it stood for. */
export type TimeSpellings = ReadonlyMap<Micros, string>;

export interface SavedView {
  readonly filters: Filters;
  readonly display: RowDisplay;
  readonly timeSpellings: TimeSpellings;
}

/** What is wrong with a view, or with the file that holds it, is a UsageError. */
export interface SavedViews {
  names(): string[];
  /** `warning` says what part of the view cannot be had in this run. */
  load(name: string): SavedView & { readonly warning: string | null };
  /** Takes the flags that give the view, and resolves to the file that now holds it. */
  save(name: string, flags: ReadonlyArray<readonly [string, string]>): Promise<string>;
}

export interface ViewerOptions {
  readonly parser: Parser;
  /** Every input, the commands among them. */
  readonly inputs: readonly Input[];
  readonly commands: readonly CommandInput[];
  /** The input that reads stdin, when that is a pipe: its producer shares the terminal, and gets Ctrl-C. */
  readonly pipe: Input | null;
  readonly program: LiveProgram | null;
  /** From `--config`: its levels are where the tree starts. */
  readonly configured: LoggingSetup | null;
  /** Opens `--tee`, `--route` and `--config` destinations, which get every batch. Called before the screen is taken. */
  readonly openRoutes: ((reporter: Reporter) => Promise<ViewerRoutes>) | null;
  readonly filters: Filters;
  readonly display: RowDisplay;
  readonly timeSpellings: TimeSpellings;
  readonly views: SavedViews;
  /** From `--view`. */
  readonly viewName: string | null;
  readonly history: Pick<FilterHistory, 'earlier' | 'add'>;
  /** Shown at the start, until a key is pressed. */
  readonly warnings: readonly string[];
  /** Asked on leaving: a message about the programs behind `<(…)` that go on, if any do. */
  leftRunning?(): string | null;
  readonly focusTree: boolean;
  readonly keepBytes: number;
  readonly theme: Theme;
  /** Whether the theme is only a guess, which the terminal may correct. */
  readonly guessesTheme: boolean;
  readonly utc: boolean;
  /** Said once in the status line, such as the mention of `--attach`. */
  readonly tips: readonly string[];
}

export interface ViewerRoutes {
  accept(batch: Batch, shown: null): void;
  backlog(): Promise<void> | undefined;
  reopen(): void;
  hurry(): void;
  close(): Promise<void>;
}
