import type { Parser } from '../parse/parser.ts';
import type { LoggerCounts } from '../record/logger-tree.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import { themeFor } from '../render/appearance.ts';
import { printTree, printTreeAsJson } from '../render/printed-tree.ts';
import { isTerminal } from './console.ts';
import type { FormOptions } from './output-form.ts';

/** What `--tree` prints on stdout outside the viewer. */
export function treeText(
  options: FormOptions,
  parser: Parser,
  counts: LoggerCounts | null,
  setup: LoggingSetup | null,
): string {
  const contents = { loggers: parser.loggers, levelNames: parser.levelNames, counts, setup };
  const lines =
    options.output === 'json'
      ? printTreeAsJson(contents)
      : printTree(contents, themeFor(options, isTerminal('stdout'), process.env));
  return `${lines.join('\n')}\n`;
}
