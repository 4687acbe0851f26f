import { understandQuery } from '../filter/query.ts';
import type { Parser } from '../parse/parser.ts';
import { type Batch, CONTINUES, OVERFLOW, sourceOf } from '../record/batch.ts';
import type { BatchSlice } from '../record/join-slices.ts';
import { recordToJson } from '../record/record-json.ts';
import type { Appearance } from '../render/appearance.ts';
import type { FieldChoice } from '../render/field-picker.ts';
import { harmless } from '../render/harmless.ts';
import type { WriteLines } from './console.ts';
import { type ConsoleStream, isTerminal, type OutputForm } from './console.ts';
import type { KernelPainter } from './kernel-painter.ts';

// One write for many records: encoding a string has a fixed cost that a short record does not repay.
const TEXT_RUN_LENGTH = 32 * 1024;

/** A short log is done sooner than the kernel is loaded and taught. */
const RECORDS_BEFORE_KERNEL = 200;

export interface FormOptions extends Appearance, FieldChoice {
  readonly highlight: readonly string[];
  /** `raw`, `pretty`, `json` or a Python format string. Null leaves it to where the stream goes. */
  readonly output: string | null;
  readonly utc: boolean;
  /** The filters, whose fields stay on screen. */
  readonly query: readonly string[];
}

/** A record's text without a line end; null leaves the record out. */
type RecordForm = (batch: Batch, index: number) => string | null;

/** How records are written to stdout or to stderr, which is decided for each separately. */
export async function createOutputForm(
  options: FormOptions,
  stream: ConsoleStream,
  parser: Parser,
): Promise<OutputForm> {
  const toTerminal = isTerminal(stream);
  const form =
    options.output ?? (toTerminal || options.color === 'always' || choosesFields(options) ? 'pretty' : 'raw');
  if (form === 'raw') return 'raw';
  if (form === 'pretty') return prettyForm(options, toTerminal, parser);
  const format: RecordForm =
    form === 'json'
      ? (batch, index) => recordToJson(parser.decode(batch, index))
      : await pythonForm(form, options.utc, toTerminal, parser);
  return (slice, write) => formatSlice(format, null, slice, write);
}

function choosesFields({ fields, hideFields }: FieldChoice): boolean {
  return fields.length + hideFields.length > 0;
}

function formatSlice(
  form: RecordForm,
  painter: KernelPainter | null,
  { batch, from, to }: BatchSlice,
  write: WriteLines,
): void {
  let run = '';
  const writeAfterRun = (painted: Buffer): void => {
    if (run) write(run);
    run = '';
    write(painted);
  };
  for (let index = from; index < to; ) {
    const left = painter?.paint(batch, index, to, writeAfterRun) ?? index;
    if (left > index) {
      index = left;
      continue;
    }
    const text = batch.flags[index]! & OVERFLOW ? null : form(batch, index);
    if (text !== null) run += `${text}\n`;
    index++;
    if (run.length < TEXT_RUN_LENGTH) continue;
    write(run);
    run = '';
  }
  if (run) write(run);
}

async function prettyForm(options: FormOptions, isTerminal: boolean, parser: Parser): Promise<OutputForm> {
  const [
    { PrettyStream },
    { themeFor },
    { FieldPicker },
    { fieldsNamedBy, textFinder },
    { markerFor },
    { KernelPainter },
  ] = await Promise.all([
    import('../render/pretty-stream.ts'),
    import('../render/appearance.ts'),
    import('../render/field-picker.ts'),
    import('../filter/highlight.ts'),
    import('../render/spans.ts'),
    import('./kernel-painter.ts'),
  ]);
  const named = options.query.flatMap((query) => fieldsNamedBy(understandQuery(query, parser.levelNames)));
  const picker = new FieldPicker(options, isTerminal || choosesFields(options) ? named : [], isTerminal);
  const theme = themeFor(options, isTerminal, process.env);
  const marks = options.highlight.length > 0 && theme.colorLevel > 0;
  const marker = marks ? markerFor(options.highlight.map(textFinder), theme.highlights) : null;
  const pretty = new PrettyStream(theme, options.utc, picker, marker);
  let painter: KernelPainter | null = null;
  const format: RecordForm = (batch, index) => {
    const record = parser.decode(batch, index);
    if (batch.flags[index]! & CONTINUES) return pretty.formatContinuation(record) || null;
    const text = pretty.format(record, sourceOf(batch, index));
    painter?.teach(batch, index, record);
    return text;
  };
  // What a terminal hides, a choice of fields and a highlight all depend on a record's values, so rows have no pattern.
  let recordsBeforeKernel =
    isTerminal || choosesFields(options) || marks ? Number.POSITIVE_INFINITY : RECORDS_BEFORE_KERNEL;
  return (slice, write) => {
    recordsBeforeKernel -= slice.to - slice.from;
    const kernel = painter === null && recordsBeforeKernel < 0 ? parser.kernel() : null;
    if (kernel) painter = new KernelPainter(kernel, parser, pretty);
    formatSlice(format, painter, slice, write);
  };
}

async function pythonForm(format: string, utc: boolean, isTerminal: boolean, parser: Parser): Promise<RecordForm> {
  const { createFormatter } = await import('../python/logging/python-format.ts');
  const formatRecord = createFormatter(format, { utc });
  return (batch, index) => {
    const record = parser.decode(batch, index);
    const isLate = batch.flags[index]! & CONTINUES;
    const text = isLate ? [record.message, record.exception].filter(Boolean).join('\n') : formatRecord(record);
    return isTerminal ? harmless(text) : text;
  };
}
