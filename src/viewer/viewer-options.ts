import type { Filters } from '../filter/filters.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Reporter } from '../record/problems.ts';
import type { Theme } from '../render/theme.ts';
import type { CommandInput, Input, LiveProgram } from '../sources/input.ts';

export interface ViewerOptions {
  readonly parser: Parser;
  /** Every input, the command among them. */
  readonly inputs: readonly Input[];
  readonly command: CommandInput | null;
  /** The input that reads stdin, when that is a pipe: its producer shares the terminal, and gets Ctrl-C. */
  readonly pipe: Input | null;
  readonly program: LiveProgram | null;
  /** From `--config`: its levels are where the tree starts. */
  readonly configured: LoggingSetup | null;
  /** Opens `--tee`, `--route` and `--config` destinations, which get every batch. Called before the screen is taken. */
  readonly openRoutes: ((reporter: Reporter) => Promise<ViewerRoutes>) | null;
  readonly filters: Filters;
  readonly focusTree: boolean;
  readonly keepBytes: number;
  readonly theme: Theme;
  /** Whether the theme is only a guess, which the terminal may correct. */
  readonly guessesTheme: boolean;
  readonly utc: boolean;
  /** Said once in the status line, such as the mention of `--attach`. */
  readonly tip: string | null;
}

export interface ViewerRoutes {
  accept(batch: Batch, shown: null): void;
  backlog(): Promise<void> | undefined;
  reopen(): void;
  hurry(): void;
  close(): Promise<void>;
}
