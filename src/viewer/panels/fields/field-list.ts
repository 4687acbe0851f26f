import { FieldSurvey, type SurveyedField } from '../../../analyse/fields/field-survey.ts';
import { histogramOf } from '../../../analyse/fields/histogram.ts';
import type { FoldRun } from '../../../analyse/fold-run.ts';
import { fieldTerm } from '../../../filter/describe-query.ts';
import { shortNumber } from '../../../render/charts.ts';
import { exactCount } from '../../../render/counts.ts';
import { KeptFolds } from '../../../store/kept-folds.ts';
import { Slice, type ViewerState } from '../../state.ts';
import { counted, Summaries } from '../counted-list.ts';
import type { Contents } from '../panel.ts';

const FEW_VALUES = 5;
const MANY_VALUES = 100;
const BINS = 8;
/** Numbers are a measure, not codes such as a status, when the few most frequent are less than this share of all. */
const CODES_SHARE = 0.8;
const IS_ID = /(?:^|[._-])[pt]?id$|[a-z]I[dD]$/;

interface FieldChoices {
  /** A field's name, and the label of the bar under it. They outlast the changes of order as the count goes on. */
  readonly field: string | null;
  readonly label: string | null;
  readonly row: number;
  readonly top: number;
  readonly expanded: ReadonlySet<string>;
}

export const FIELDS = new Slice<FieldChoices>({ field: null, label: null, row: 0, top: 0, expanded: new Set() });

export interface FieldBar {
  readonly label: string;
  readonly count: number;
  readonly isEstimate: boolean;
  /** The query for its records. */
  readonly term: string;
}

export interface FieldSummary {
  readonly name: string;
  readonly records: number;
  readonly remark: string;
  readonly values: readonly FieldBar[];
  readonly histogram: readonly FieldBar[] | null;
}

export interface FieldListRow {
  readonly field: FieldSummary;
  /** Null for the field's heading. */
  readonly bar: FieldBar | null;
  /** The count that fills the width of a bar. */
  readonly most: number;
}

export interface FieldList {
  readonly run: FoldRun<FieldSurvey>;
  readonly rows: readonly FieldListRow[];
  readonly selected: number;
}

function summaryOf({ name, records, values, numbers, quantities }: SurveyedField): FieldSummary {
  const frequent = values.mostFrequentFirst().slice(0, MANY_VALUES);
  const bars = frequent.map(({ text, value, count, missed }) => ({
    label: text || '""',
    count,
    isEstimate: missed > 0,
    term: fieldTerm(name, value),
  }));
  const variety = values.mostMissed > 0 ? `over ${exactCount(values.places)} values` : counted(values.size, 'value');
  const plain = { name, records, remark: `${counted(records, 'record')}, ${variety}`, values: bars, histogram: null };
  const inFewest = frequent.slice(0, FEW_VALUES).reduce((sum, { count }) => sum + count, 0);
  const statistics =
    numbers.count >= records * 0.9 && inFewest < records * CODES_SHARE && !IS_ID.test(name)
      ? numbers.statistics()
      : null;
  if (!statistics) return plain;
  const unit = quantities.unit ?? '';
  const measures = (['min', 'median', 'p95', 'max'] as const).map((measure) => {
    const about = numbers.digits !== null && (measure === 'median' || measure === 'p95') ? '~' : '';
    return `${measure} ${about}${shortNumber(statistics[measure])}${unit}`;
  });
  const histogram = histogramOf(numbers, statistics, BINS).map(({ from, to, count }) => ({
    label: `${from} – ${to}${unit}`,
    count,
    isEstimate: numbers.digits !== null,
    term: `${name}>=${from}${unit} ${name}<${to}${unit}`,
  }));
  return { ...plain, remark: [counted(records, 'record'), ...measures].join(', '), histogram };
}

/** Values that hardly ever repeat, such as ids. */
function isScattered({ records, values, histogram }: FieldSummary): boolean {
  return !histogram && values.length > FEW_VALUES && values[0]!.count <= Math.max(1, records / 1000);
}

/** Fields that tell records apart come first; then ids, and those that are the same in every record. */
function summariesOf(survey: FieldSurvey): FieldSummary[] {
  const isConstant = ({ records, values }: FieldSummary): boolean => values.length === 1 && records === survey.records;
  const rank = (field: FieldSummary): number => (isConstant(field) ? 2 : Number(isScattered(field)));
  return survey
    .fields()
    .map(summaryOf)
    .sort((left, right) => rank(left) - rank(right));
}

const createModel = ({ selection, parser }: Contents) => ({
  folds: new KeptFolds(selection, () => new FieldSurvey(parser)),
  summaries: new Summaries(summariesOf),
});

function runOf({ filters, hiddenBefore }: ViewerState, contents: Contents): FoldRun<FieldSurvey> {
  return contents.keep(createModel).folds.runFor({ filters, from: hiddenBefore });
}

export function countFields(state: ViewerState, contents: Contents, milliseconds: number): boolean {
  return contents.keep(createModel).summaries.work(runOf(state, contents), milliseconds);
}

export function fieldListOf(state: ViewerState, contents: Contents): FieldList {
  const run = runOf(state, contents);
  const choices = FIELDS.of(state);
  const summaries = contents.keep(createModel).summaries.of(run);
  const rows = summaries.flatMap((field): FieldListRow[] => {
    const few = field.values.slice(0, isScattered(field) ? 2 : FEW_VALUES);
    const bars = choices.expanded.has(field.name) ? field.values : (field.histogram ?? few);
    const most = Math.max(field.records / 20, ...bars.map(({ count }) => count));
    return [null, ...bars].map((bar) => ({ field, bar, most }));
  });
  const found = rows.findIndex(
    ({ field, bar }) => field.name === choices.field && (bar?.label ?? null) === choices.label,
  );
  return { run, rows, selected: found >= 0 ? found : Math.min(choices.row, rows.length - 1) };
}
