import { describeError, errorCode } from '../../../record/problems.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmless, harmlessLine } from '../../../render/harmless.ts';
import { command, keyRow, RECORDS } from '../../keys.ts';
import { closed, opened, Slice, type ViewerState } from '../../state.ts';
import { onSelectedRecord } from '../log/log-moves.ts';
import { type EffectHost, type Outcome, type Panel, perform, say } from '../panel.ts';
import { keyOf, TextPrompt } from '../text-prompt.ts';

// Terminals limit what OSC 52 may carry, most of them to about 100 kB once it is encoded.
const MOST_COPIED = 70_000;

/** The file that the user named, and that exists. */
const EXISTING = new Slice({ path: '' });

function copy(position: number, { reader, notices, copyToClipboard }: EffectHost): void {
  const raw = reader.wholeAt(position)?.raw;
  if (raw !== undefined) copyToClipboard(harmless(raw.slice(0, MOST_COPIED)));
  if (raw === undefined) notices.answer('not copied: the record is no longer available', 'failure');
  else if (raw.length <= MOST_COPIED) notices.answer('copied the record');
  else notices.answer(`copied its first ${exactCount(MOST_COPIED)} characters: s saves all of it`);
}

function save(state: ViewerState, path: string, overwrite: boolean): Outcome {
  const criteria = { filters: state.filters, from: state.hiddenBefore };
  return perform(closed(state), async ({ store, parser, notices, isClosed, update }) => {
    notices.answer(`saving to ${path}…`);
    try {
      const { saveRecords } = await import('./save-records.ts');
      const { records, missing } = await saveRecords(store, parser, { path, overwrite, criteria });
      const lost = missing > 0 ? `; ${exactCount(missing)} more are no longer available` : '';
      notices.answer(`saved ${exactCount(records)} ${records === 1 ? 'record' : 'records'} to ${path}${lost}`);
    } catch (error) {
      const problem = `cannot save to ${path}: ${describeError(error)}`;
      if (isClosed()) notices.fail(problem);
      else if (errorCode(error) !== 'EEXIST' || overwrite) notices.answer(problem, 'failure');
      else {
        notices.withdraw(`saving to ${path}…`);
        update((now) => opened(EXISTING.with(now, { path }), overwriteQuestion.name));
      }
    }
  });
}

/** `s` saves what is shown, and `y` copies a record. */
export const savePrompt: TextPrompt = new TextPrompt({
  name: 'save',
  label: 'Save to: ',
  keys: [
    keyRow('Read', 'y s', 'copy it; save what is shown', RECORDS, {
      y: command(
        onSelectedRecord((state, position) => perform(state, (host) => copy(position, host))),
        'Copy the record',
      ),
      s: command((state) => savePrompt.open(state), 'Save what is shown'),
    }),
  ],
  hints: [
    ['Enter', 'save'],
    ['Esc', 'cancel'],
  ],
  remark: () => 'raw, or JSON if it ends in .json or .jsonl',
  accept: (state, _screen, text) => (text.trim() ? save(state, text.trim(), false) : state),
});

/** Only `y` overwrites; any other key is a no. */
export const overwriteQuestion: Panel = {
  name: 'overwrite',
  place: 'prompt',
  type(state, _screen, typed) {
    const { path } = EXISTING.of(state);
    if (keyOf(typed).toLowerCase() === 'y') return save(state, path, true);
    return say(closed(state), `not saved: ${path} is unchanged`);
  },
  hints: () => [
    ['y', 'overwrite'],
    ['n', 'cancel'],
  ],
  draw(state, { ink, layout }) {
    const label = `Overwrite ${harmlessLine(EXISTING.of(state).path)}? It exists. (y/n)`;
    return { rows: ink?.prompt({ label, editor: null, remark: '' }, layout.columns) ?? [] };
  },
};
