import type { Parser } from '../../parse/parser.ts';
import { LoggerCounts } from '../../record/logger-tree.ts';
import type { LoggingSetup } from '../../record/logging-setup.ts';
import { printTree, printTreeAsJson, type TreeContents } from '../../render/printed-tree.ts';
import type { Report } from './report.ts';

/** `--tree` outside the viewer. The tree of a configuration alone has seen no records, and so has no counts. */
export function treeReport(parser: Parser, hasCounts: boolean, setup: () => LoggingSetup | null): Report {
  const { loggers, levelNames } = parser;
  const fold = new LoggerCounts(loggers);
  const contents = (): TreeContents => ({ loggers, levelNames, counts: hasCounts ? fold : null, setup: setup() });
  return {
    fold,
    wholeRecords: false,
    jsonLines: () => printTreeAsJson(contents()),
    textLines: (theme) => printTree(contents(), theme),
    remarks: () => [],
  };
}
