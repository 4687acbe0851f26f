import { CONTINUES, sourceOf } from '../record/batch.ts';
import { recordToJson } from '../record/record-json.ts';
import { harmless } from '../render/harmless.ts';
import type { OutputForm } from '../route/console.ts';
import type { Arguments } from './arguments.ts';

/** How records are written to stdout or to stderr, which is decided for each separately. */
export async function chooseForm(args: Arguments, isTerminal: boolean): Promise<OutputForm> {
  const form = args.value('output') ?? (isTerminal || args.value('color') === 'always' ? 'pretty' : 'raw');
  if (form === 'raw') return 'raw';
  if (form === 'json') return (batch, index, parser) => recordToJson(parser.decode(batch, index));
  return form === 'pretty' ? prettyForm(args, isTerminal) : pythonForm(form, args.has('utc'), isTerminal);
}

async function prettyForm(args: Arguments, isTerminal: boolean): Promise<OutputForm> {
  const [{ PrettyStream }, { themeFor }] = await Promise.all([
    import('../render/pretty-stream.ts'),
    import('./appearance.ts'),
  ]);
  const pretty = new PrettyStream(themeFor(args, isTerminal), args.has('utc'));
  return (batch, index, parser) => {
    const record = parser.decode(batch, index);
    if (batch.flags[index]! & CONTINUES) return pretty.formatContinuation(record) || null;
    return pretty.format(record, sourceOf(batch, index));
  };
}

async function pythonForm(format: string, utc: boolean, isTerminal: boolean): Promise<OutputForm> {
  const { createFormatter } = await import('../render/python-format.ts');
  const formatRecord = createFormatter(format, { utc });
  return (batch, index, parser) => {
    const record = parser.decode(batch, index);
    const isLate = batch.flags[index]! & CONTINUES;
    const text = isLate ? [record.message, record.exception].filter(Boolean).join('\n') : formatRecord(record);
    return isTerminal ? harmless(text) : text;
  };
}
