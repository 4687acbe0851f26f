import { UsageError } from '../../record/problems.ts';
import { formatStyleOf } from '../format-string.ts';
import { compileTemplate, type Formatter, withTraces } from './formatter.ts';

/** Formats records by a Python format string in `%`, `{` or `$` style. */
export function createFormatter(format: string, options: { utc: boolean }): Formatter {
  const style = formatStyleOf(format);
  if (style === null) {
    throw new UsageError(`the format "${format}" has no placeholder: write one like '%(levelname)s %(message)s'`);
  }
  return withTraces(compileTemplate({ format, style, utc: options.utc }));
}
