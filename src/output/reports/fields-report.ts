import type { Distribution, Statistics } from '../../analyse/fields/distribution.ts';
import { type FieldQuestion, FieldStatistics } from '../../analyse/fields/field-statistics.ts';
import type { CountedValue } from '../../analyse/fields/frequent-values.ts';
import type { Parser } from '../../parse/parser.ts';
import type { FieldValue } from '../../record/log-record.ts';
import { valueToJson } from '../../record/record-json.ts';
import { shortNumber } from '../../render/charts.ts';
import { exactCount } from '../../render/counts.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { type TableColumn, tableLines } from '../../render/text-table.ts';
import type { Theme } from '../../render/theme.ts';
import { NO_RECORDS, type Report } from './report.ts';

const MEASURES = ['min', 'median', 'p95', 'max', 'mean'] as const;

interface FieldRow {
  /** Null without `--top`. */
  readonly counted: CountedValue | null;
  readonly count: number;
  readonly statistics: Statistics | null;
  readonly isRounded: boolean;
}

function rowOf(counted: CountedValue | null, numbers: Distribution | undefined): FieldRow {
  const statistics = numbers?.statistics() ?? null;
  const count = counted?.count ?? statistics?.count ?? 0;
  return { counted, count, statistics, isRounded: (numbers?.digits ?? null) !== null };
}

/** `--top`, `--stats`, or both. */
export class FieldsReport implements Report {
  readonly fold: FieldStatistics;
  readonly wholeRecords = true;
  private finalRows: FieldRow[] | undefined;

  constructor(parser: Parser, question: FieldQuestion) {
    this.fold = new FieldStatistics(parser, question);
  }

  jsonLines(): string[] {
    const { question, quantities } = this.fold;
    return this.rows().map(({ counted, count, statistics, isRounded }) => {
      const members = new Map<string, FieldValue>(counted ? [['value', counted.value]] : []).set('count', count);
      if (question.stats !== null) {
        for (const measure of MEASURES) members.set(measure, statistics?.[measure] ?? null);
        if (counted) members.set('measured', statistics?.count ?? 0);
        if (quantities.unit !== null) members.set('unit', quantities.unit);
      }
      if (isRounded || counted?.missed) members.set('estimate', true);
      return valueToJson(members);
    });
  }

  textLines(theme: Theme): string[] {
    const { question, quantities } = this.fold;
    const measures = MEASURES.map(
      (measure): TableColumn<FieldRow> => ({
        title: measure,
        isNumber: true,
        cell({ statistics, isRounded }) {
          const about = isRounded && (measure === 'median' || measure === 'p95') ? '~' : '';
          return { text: statistics ? about + shortNumber(statistics[measure]) + (quantities.unit ?? '') : '' };
        },
      }),
    );
    const count: TableColumn<FieldRow> = {
      title: 'count',
      isNumber: true,
      cell: ({ counted, count }) => ({ text: (counted?.missed ? '≥' : '') + exactCount(count) }),
    };
    const value: TableColumn<FieldRow> = {
      title: harmlessLine(question.top ?? ''),
      cell: ({ counted }) => ({ text: counted ? harmlessLine(counted.text) || '""' : '', style: theme.key }),
    };
    return tableLines([count, ...measures, value], this.rows(), theme.faint);
  }

  remarks(): string[] {
    const { question, values, numbers, notNumbers, records } = this.fold;
    const { top, stats } = question;
    const remarks = [
      records === 0 && NO_RECORDS,
      values.mostMissed > 0 &&
        `"${top}" has too many values: the rarest were left out, and a count marked as an estimate may be up to ${exactCount(values.mostMissed)} too low`,
      this.rows().some((row) => row.isRounded) &&
        `"${stats}" has too many different numbers: the median and the p95 are estimates, from rounded numbers`,
      notNumbers > 0 &&
        (numbers === 0
          ? `no value of "${stats}" is a number: count them with --top ${stats}`
          : `values of "${stats}" that are no numbers, or whose unit does not fit the first, were left out: ${exactCount(notNumbers)}`),
      records > 0 && top !== null && values.size === 0 && `no record that passes the filters has the field "${top}"`,
      records > 0 &&
        stats !== null &&
        numbers + notNumbers === 0 &&
        (top === null
          ? `no record that passes the filters has the field "${stats}"`
          : values.size > 0 && `no record has both "${top}" and "${stats}"`),
    ];
    return remarks.filter((remark) => remark !== false);
  }

  private rows(): FieldRow[] {
    const { question, values, overall } = this.fold;
    this.finalRows ??=
      question.top === null
        ? [rowOf(null, overall)].filter(({ count }) => count > 0)
        : values.mostFrequentFirst().map((counted) => rowOf(counted, counted.numbers));
    return this.finalRows;
  }
}
