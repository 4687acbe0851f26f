import { explainRecord } from '../explain/explain-record.ts';
import { parseLevel } from '../filter/level-spec.ts';
import { messageLine, printToStderr, printToStdout } from '../output/messages.ts';
import { reportText } from '../output/reports/report.ts';
import { treeReport } from '../output/reports/tree-report.ts';
import type { Parser } from '../parse/parser.ts';
import type { LevelNames } from '../record/levels.ts';
import { ROOT_NAME } from '../record/logger-table.ts';
import { harmless } from '../render/harmless.ts';
import { readRoutes } from './routes.ts';
import type { Settings } from './settings.ts';

/** `LOGGER[:LEVEL]`, where the logger's name may itself hold `::`. */
function parseSubject(text: string, levelNames: LevelNames): [logger: string, levelno: number | null] {
  const [, logger = text, level] = /^(.*)(?<!:):([^:]+)$/.exec(text) ?? [];
  return [logger || ROOT_NAME, level === undefined ? null : parseLevel(level, levelNames)];
}

function printLines(lines: readonly string[]): Promise<number> {
  return printToStdout(harmless(`${lines.join('\n')}\n`));
}

/** `--explain`, `--check` and `--tree` on a configuration alone: they print, and open no destination. */
export async function reportOnConfig(settings: Settings, parser: Parser): Promise<number> {
  const subject = settings.explain !== null ? parseSubject(settings.explain, parser.levelNames) : null;
  const plan = await readRoutes(settings, parser, { inputPaths: [] });
  await printToStderr(plan.warnings.map(messageLine).join(''));
  if (subject) return printLines(explainRecord(plan.setup!, ...subject, parser.levelNames));
  if (!settings.check)
    return printToStdout(
      reportText(
        treeReport(parser, false, () => plan.setup),
        settings,
      ),
    );
  const findings = plan.findings();
  if (findings.length === 0) return printLines([`${settings.config}: no mistakes found`]);
  await printLines(findings);
  return 1;
}
