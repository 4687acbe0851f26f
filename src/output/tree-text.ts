import { themeFor } from '../cli/appearance.ts';
import type { Arguments } from '../cli/arguments.ts';
import type { Parser } from '../parse/parser.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { LoggerCounts } from '../render/logger-counts.ts';
import { printTree, printTreeAsJson } from '../render/printed-tree.ts';
import { isTerminal } from './console.ts';

/** What `--tree` prints on stdout outside the viewer. */
export function treeText(
  args: Arguments,
  parser: Parser,
  counts: LoggerCounts | null,
  setup: LoggingSetup | null,
): string {
  const contents = { loggers: parser.loggers, levelNames: parser.levelNames, counts, setup };
  const lines =
    args.value('output') === 'json'
      ? printTreeAsJson(contents)
      : printTree(contents, themeFor(args, isTerminal('stdout')));
  return `${lines.join('\n')}\n`;
}
