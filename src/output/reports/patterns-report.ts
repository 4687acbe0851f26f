import type { Sighting } from '../../analyse/patterns/occurrences.ts';
import { isNewSince, type Pattern, PatternMiner } from '../../analyse/patterns/pattern-miner.ts';
import { instantInLog, type TimeContext, type TypedTime } from '../../filter/typed-time.ts';
import type { Parser } from '../../parse/parser.ts';
import type { Micros } from '../../record/log-record.ts';
import { isoTime, valueToJson } from '../../record/record-json.ts';
import { sparkline } from '../../render/charts.ts';
import { formatTime } from '../../render/clock.ts';
import { exactCount } from '../../render/counts.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { type TableColumn, tableLines } from '../../render/text-table.ts';
import type { Theme } from '../../render/theme.ts';
import { NO_RECORDS, type Report } from './report.ts';

const CHART_WIDTH = 20;

function sightingToJson({ time, source, line }: Sighting): string {
  return `{"time":${valueToJson(time === null ? null : isoTime(time))},"source":${valueToJson(source)},"line":${line}}`;
}

/** `--patterns`, and with `--new-since` only those that are new. */
export class PatternsReport implements Report {
  readonly fold: PatternMiner;
  readonly wholeRecords = true;

  constructor(
    parser: Parser,
    private readonly newSince: TypedTime | null,
    private readonly context: TimeContext,
  ) {
    this.fold = new PatternMiner(parser);
  }

  jsonLines(): string[] {
    return this.patterns().map(({ text, loggers, occurrences: { count, level, levelno, first, last, example } }) => {
      const members = [
        `"pattern":${valueToJson(text)},"count":${count},"level":${valueToJson(level)},"levelno":${levelno}`,
        `"logger":${valueToJson(loggers[0]!)},"first":${sightingToJson(first)},"last":${sightingToJson(last)}`,
        `"example":${valueToJson(example)}`,
        ...(this.isEstimate ? ['"estimate":true'] : []),
      ];
      return `{${members.join(',')}}`;
    });
  }

  textLines(theme: Theme): string[] {
    const { fold } = this;
    const columns: TableColumn<Pattern>[] = [
      {
        title: 'count',
        isNumber: true,
        cell: ({ occurrences }) => ({ text: (this.isEstimate ? '≥' : '') + exactCount(occurrences.count) }),
      },
      {
        title: 'level',
        cell: ({ occurrences }) => ({
          text: harmlessLine(occurrences.level ?? ''),
          style: theme.level(occurrences.countedLevel),
        }),
      },
      {
        title: 'logger',
        cell: ({ loggers: [name = null, ...others] }) => ({
          text: harmlessLine(others.length > 0 ? `${name ?? 'root'} +${others.length}` : (name ?? '')),
          style: theme.logger(name ?? ''),
        }),
      },
      {
        title: fold.span ? 'over time' : 'in order',
        cell: (pattern) => ({ text: sparkline(fold.chartOf(pattern, CHART_WIDTH)), style: theme.key }),
      },
      {
        title: 'pattern',
        cell: ({ text, occurrences }) => ({ text: harmlessLine(text), style: theme.message(occurrences.countedLevel) }),
      },
    ];
    return tableLines(columns, this.patterns(), theme.faint);
  }

  remarks(): string[] {
    const { uncounted, span, records } = this.fold;
    if (records === 0) return [NO_RECORDS];
    const remarks: string[] = [];
    if (uncounted > 0) {
      const doubt = this.newSince ? ', and an old pattern may seem new' : '';
      remarks.push(
        `too many patterns: ${exactCount(uncounted)} rare records were left out, so counts are estimates${doubt}`,
      );
    }
    if (!this.newSince) return remarks;
    if (!span) return [...remarks, '--new-since needs times, and no record states one'];
    const show = (time: Micros): string => formatTime(time, 'full', this.context.utc);
    const [since, covered] = [this.instant(), `the records cover ${show(span.start)} to ${show(span.end)}`];
    if (since <= span.start)
      remarks.push(`no record is from before ${show(since)}, so every pattern is new: ${covered}`);
    else if (this.patterns().length === 0) remarks.push(`no pattern is new since ${show(since)}: ${covered}`);
    return remarks;
  }

  private get isEstimate(): boolean {
    return this.fold.uncounted > 0;
  }

  private instant(): Micros {
    const span = this.fold.span ?? { start: 0, end: 0 };
    return instantInLog(this.newSince!, this.context, span, span.end);
  }

  private patterns(): Pattern[] {
    const all = this.fold.patterns();
    const since = this.newSince && this.instant();
    return since === null ? all : all.filter((pattern) => isNewSince(pattern, since));
  }
}
