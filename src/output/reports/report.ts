import type { Fold } from '../../analyse/fold.ts';
import { themeFor } from '../../render/appearance.ts';
import type { Theme } from '../../render/theme.ts';
import { isTerminal } from '../console.ts';
import type { FormOptions } from '../output-form.ts';

export const NO_RECORDS = 'nothing to count: the input is empty, or no record passes the filters';

/** What a stream prints at its end in place of the records. */
export interface Report {
  readonly fold: Fold;
  /** Whether the fold needs more of a record than its level and logger. */
  readonly wholeRecords: boolean;
  /** One JSON object a line. */
  jsonLines(): string[];
  textLines(theme: Theme): string[];
  /** What the user should know of the answer, such as that it is an estimate. */
  remarks(): string[];
}

export function reportText(report: Report, options: FormOptions): string {
  const lines =
    options.output === 'json'
      ? report.jsonLines()
      : report.textLines(themeFor(options, isTerminal('stdout'), process.env));
  return lines.map((line) => `${line}\n`).join('');
}
