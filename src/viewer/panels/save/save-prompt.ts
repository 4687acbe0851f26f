import { describeError, errorCode } from '../../../record/problems.ts';
import { exactCount } from '../../../render/counts.ts';
import { harmless, harmlessLine } from '../../../render/harmless.ts';
import { command, keyRow, RECORDS } from '../../keys.ts';
import { closed, opened, Slice, type ViewerState } from '../../state.ts';
import { counted } from '../counted-list.ts';
import { onSelectedRecord } from '../log/log-moves.ts';
import { marksOf } from '../marks.ts';
import { type EffectHost, type Outcome, type Panel, perform, type Screen, say } from '../panel.ts';
import { keyOf, TextPrompt } from '../text-prompt.ts';

// Terminals limit what OSC 52 may carry, most of them to about 100 kB once it is encoded.
const MOST_COPIED = 70_000;

const FORMS = 'raw, or JSON if it ends in .json or .jsonl';

/** The file that the user named, and that exists. */
const EXISTING = new Slice({ path: '' });
/** The marked records, while it is those that are to be saved. */
const CHOSEN = new Slice<{ readonly marked: readonly number[] | null }>({ marked: null });

function copy(positions: readonly number[], what: string, { reader, notices, copyToClipboard }: EffectHost): void {
  const raws = positions.map((position) => reader.wholeAt(position)?.raw);
  const raw = raws.includes(undefined) ? undefined : raws.join('\n');
  if (raw !== undefined) copyToClipboard(harmless(raw.slice(0, MOST_COPIED)));
  if (raw === undefined) notices.answer('not copied: the record is no longer available', 'failure');
  else if (raw.length <= MOST_COPIED) notices.answer(`copied ${what}`);
  else notices.answer(`copied its first ${exactCount(MOST_COPIED)} characters: s saves all of it`);
}

/** The marked records if there are any, but in the whole record always that one. */
function copyChosen(state: ViewerState, position: number, screen: Screen): Outcome {
  const marks = state.overlay ? [] : marksOf(state, screen);
  if (marks.length === 0) return perform(state, (host) => copy([position], 'the record', host));
  return perform(state, (host) => copy(marks, counted(marks.length, 'marked record'), host));
}

function askWhere(state: ViewerState, marked: readonly number[], offered = ''): ViewerState {
  const chosen = CHOSEN.with(state, { marked: marked.length > 0 ? marked : null });
  return (marked.length > 0 ? saveMarkedPrompt : savePrompt).open(chosen, offered);
}

function switchWhatIsSaved(state: ViewerState, screen: Screen): ViewerState {
  if (state.overlay === saveMarkedPrompt.name) return askWhere(state, [], saveMarkedPrompt.textOf(state));
  const marks = marksOf(state, screen);
  return marks.length > 0 ? askWhere(state, marks, savePrompt.textOf(state)) : state;
}

function save(state: ViewerState, path: string, overwrite: boolean): Outcome {
  const criteria = { filters: state.filters, from: state.hiddenBefore };
  return perform(closed(state), async ({ store, parser, notices, isClosed, update }) => {
    notices.answer(`saving to ${path}…`);
    try {
      const { saveRecords } = await import('./save-records.ts');
      const { records, missing } = await saveRecords(store, parser, { path, overwrite, criteria, ...CHOSEN.of(state) });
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

function accept(state: ViewerState, _screen: Screen, text: string): ViewerState | Outcome {
  return text.trim() ? save(state, text.trim(), false) : state;
}

/** `s` saves what is shown, and `y` copies a record. */
export const savePrompt: TextPrompt = new TextPrompt({
  name: 'save',
  label: 'Save to: ',
  keys: [
    keyRow('Read', 'y s', 'copy it; save what is shown', RECORDS, {
      y: command(onSelectedRecord(copyChosen), 'Copy the record'),
      s: command((state, screen) => askWhere(state, marksOf(state, screen)), 'Save what is shown'),
    }),
  ],
  hints: [
    ['Enter', 'save'],
    ['Esc', 'cancel'],
  ],
  remark: () => FORMS,
  accept,
});

export const saveMarkedPrompt: TextPrompt = new TextPrompt({
  name: 'save-marked',
  label: 'Save the marked records to: ',
  keys: [
    keyRow('Investigate', 's Tab', 'save the marked, or all', ['save', 'save-marked'], {
      tab: command(switchWhatIsSaved),
    }),
  ],
  hints: [
    ['Enter', 'save'],
    ['Tab', 'all that is shown'],
    ['Esc', 'cancel'],
  ],
  remark: () => FORMS,
  accept,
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
