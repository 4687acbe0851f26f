import type { Arguments } from '../cli/arguments.ts';
import type { Parser } from '../parse/parser.ts';
import { type Batch, CONTINUES, OVERFLOW, sourceOf } from '../record/batch.ts';
import type { BatchSlice } from '../record/join-slices.ts';
import { recordToJson } from '../record/record-json.ts';
import { harmless } from '../render/harmless.ts';
import type { PrettyWidths } from '../render/pretty-stream.ts';

// One write for many records: encoding a string has a fixed cost that a short record does not repay.
const TEXT_RUN_LENGTH = 32 * 1024;

/** A way to write records as text. */
export interface RecordForm {
  /** Without a line end; null leaves the record out. */
  format(batch: Batch, index: number): string | null;
  /** All that the text of a record depends on, of the records before it. */
  readonly widths: PrettyWidths | null;
}

/** The form for stdout or for stderr, which is decided for each separately. Null stands for `raw`. */
export async function chooseForm(args: Arguments, isTerminal: boolean, parser: Parser): Promise<RecordForm | null> {
  const form = args.value('output') ?? (isTerminal || args.value('color') === 'always' ? 'pretty' : 'raw');
  if (form === 'raw') return null;
  if (form === 'json') return { format: (batch, index) => recordToJson(parser.decode(batch, index)), widths: null };
  if (form === 'pretty') return prettyForm(args, isTerminal, parser);
  return pythonForm(form, args.has('utc'), isTerminal, parser);
}

/** Hands on the lines of the records, many at a time. */
export function formatSlice(form: RecordForm, { batch, from, to }: BatchSlice, write: (text: string) => void): void {
  let run = '';
  for (let index = from; index < to; index++) {
    const text = batch.flags[index]! & OVERFLOW ? null : form.format(batch, index);
    if (text !== null) run += `${text}\n`;
    if (run.length < TEXT_RUN_LENGTH) continue;
    write(run);
    run = '';
  }
  if (run) write(run);
}

async function prettyForm(args: Arguments, isTerminal: boolean, parser: Parser): Promise<RecordForm> {
  const [{ PrettyStream }, { themeFor }] = await Promise.all([
    import('../render/pretty-stream.ts'),
    import('../cli/appearance.ts'),
  ]);
  const pretty = new PrettyStream(themeFor(args, isTerminal), args.has('utc'));
  return {
    widths: pretty.widths,
    format(batch, index) {
      const record = parser.decode(batch, index);
      if (batch.flags[index]! & CONTINUES) return pretty.formatContinuation(record) || null;
      return pretty.format(record, sourceOf(batch, index));
    },
  };
}

async function pythonForm(format: string, utc: boolean, isTerminal: boolean, parser: Parser): Promise<RecordForm> {
  const { createFormatter } = await import('../python/logging/python-format.ts');
  const formatRecord = createFormatter(format, { utc });
  return {
    widths: null,
    format(batch, index) {
      const record = parser.decode(batch, index);
      const isLate = batch.flags[index]! & CONTINUES;
      const text = isLate ? [record.message, record.exception].filter(Boolean).join('\n') : formatRecord(record);
      return isTerminal ? harmless(text) : text;
    },
  };
}
