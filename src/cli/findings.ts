import type { Misses } from '../analyse/misses.ts';
import { soughtBy } from '../filter/describe-query.ts';
import type { Filters } from '../filter/filters.ts';
import { parseQuery } from '../filter/query.ts';
import type { Report } from '../output/reports/report.ts';
import type { StreamOutput } from '../output/stream-output.ts';
import type { Parser } from '../parse/parser.ts';
import type { Batch } from '../record/batch.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Settings } from './settings.ts';

/** What a stream says at its end: the report that was asked for, and why nothing was found, if the log tells. */
export interface Findings {
  readonly report: Report | null;
  add(batch: Batch, shown: Uint8Array | null): void;
  write(output: StreamOutput): Promise<void>;
}

async function reportOf(settings: Settings, parser: Parser, setup: () => LoggingSetup | null): Promise<Report | null> {
  const { tree, patterns, newSince, top, stats, utc } = settings;
  if (tree) return (await import('../output/reports/tree-report.ts')).treeReport(parser, true, setup);
  if (patterns) {
    const { PatternsReport } = await import('../output/reports/patterns-report.ts');
    return new PatternsReport(parser, newSince, { now: Date.now(), utc });
  }
  if (top === null && stats === null) return null;
  return new (await import('../output/reports/fields-report.ts')).FieldsReport(parser, { top, stats });
}

export async function createFindings(
  settings: Settings,
  filters: Filters,
  parser: Parser,
  setup: () => LoggingSetup | null,
): Promise<Findings> {
  const report = await reportOf(settings, parser, setup);
  const { fields, ...times } = soughtBy(parseQuery(filters.query, parser.levelNames), filters);
  const chosen = report ? [] : settings.fields.map((name) => name.replace(/^\+/, '')).filter((name) => name !== '*');
  const reported = [settings.top, settings.stats, ...chosen].filter((field) => field !== null);
  const canMiss = fields.length + reported.length > 0 || times.comparesTimes || (times.since ?? times.until) !== null;
  const misses: Misses | null = canMiss
    ? new (await import('../analyse/misses.ts')).Misses(parser, { ...times, fields: [...fields, ...reported] })
    : null;
  return {
    report,
    add(batch, shown) {
      report?.fold.add(batch, shown);
      if (!misses || misses.isSettled) return;
      if (shown?.includes(1) ?? true) misses.seekOnly(reported);
      misses.add(batch);
    },
    async write(output) {
      if (report) {
        const { reportText } = await import('../output/reports/report.ts');
        output.console.writeOwnText('stdout', reportText(report, settings));
      }
      if (!report && !misses) return;
      const { formatTime } = await import('../render/clock.ts');
      const reasons = misses?.messages((time) => formatTime(time, 'full', settings.utc)) ?? [];
      for (const message of reasons.length > 0 ? reasons : (report?.remarks() ?? [])) output.note(message);
    },
  };
}
