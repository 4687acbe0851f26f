/** Which fields the rows of the log pane show, and the keys that change that. */
import type { Fields } from '../../../record/log-record.ts';
import {
  attributesAmong,
  type FieldChoice,
  FieldPicker,
  USUAL_FIELDS,
  withField,
} from '../../../render/field-picker.ts';
import { rememberLast } from '../../remember-last.ts';
import { Slice, type ViewerState } from '../../state.ts';
import { ROW_CHOICES } from '../log/pane-records.ts';
import { type Contents, type Outcome, say } from '../panel.ts';

// The usual choice is made record by record, so the newest ones stand for all.
const RECORDS_SAMPLED = 100;
const COLUMNS = new Set(['level', 'logger', 'source']);

/** The field that `o` has singled out, and the choice to go back to. */
const GLANCE = new Slice<{ only: string | null; before: FieldChoice }>({ only: null, before: USUAL_FIELDS });

interface Sample {
  /** For each field, whether any row has it when the user has made no choice. */
  readonly usuallyShown: ReadonlyMap<string, boolean>;
  readonly messages: readonly string[];
}

function createSampler({ selection, store, reader }: Contents): (version: number) => Sample {
  const usual = new FieldPicker(USUAL_FIELDS, [], true);
  return rememberLast((_version: number) => {
    const [usuallyShown, messages] = [new Map<string, boolean>(), [] as string[]];
    for (let at = selection.seek(store.end, -1); at !== null; at = selection.seek(at - 1, -1)) {
      const record = reader.entryAt(at)?.record;
      if (!record || messages.push(record.message) > RECORDS_SAMPLED) break;
      const attributes = attributesAmong(record.fields);
      const visit = (fields: Fields, prefix: string, isInAttribute: boolean): void => {
        for (const [key, value] of fields) {
          const [path, isAttribute] = [prefix + key, prefix ? isInAttribute : attributes.has(key)];
          if (value instanceof Map && value.size > 0) visit(value, `${path}.`, isAttribute);
          else usuallyShown.set(path, usuallyShown.get(path) || usual.shows(path, value, isAttribute, record));
        }
      };
      visit(record.fields, '', false);
    }
    return { usuallyShown, messages };
  });
}

function sampleOf(contents: Contents): Sample {
  return contents.keep(createSampler)(contents.selection.version);
}

/** Whether it is a column, or a `key=value` in the text, which is never taken out. */
function isFixed(name: string, contents: Contents): boolean {
  const { usuallyShown, messages } = sampleOf(contents);
  return !usuallyShown.has(name) && (COLUMNS.has(name) || messages.some((message) => message.includes(`${name}=`)));
}

function isShownBy(choice: FieldChoice, name: string, contents: Contents): boolean {
  return new FieldPicker(choice, [], true).choiceFor(name) ?? sampleOf(contents).usuallyShown.get(name) ?? true;
}

export function isHidden(state: ViewerState, contents: Contents, name: string): boolean {
  return !isFixed(name, contents) && !isShownBy(ROW_CHOICES.of(state), name, contents);
}

function refuse(state: ViewerState, name: string): Outcome {
  return say(state, `${name} is ${COLUMNS.has(name) ? 'a column' : 'part of the message'}, and is always shown`);
}

export function toggleField(state: ViewerState, contents: Contents, name: string): ViewerState | Outcome {
  if (isFixed(name, contents)) return refuse(state, name);
  const now = ROW_CHOICES.of(state);
  const wanted = !isShownBy(now, name, contents);
  // Taking back an earlier choice may be enough, and leaves less to save.
  const undone = {
    fields: now.fields.filter((each) => each !== `+${name}`),
    hideFields: now.hideFields.filter((each) => each !== name),
  };
  return ROW_CHOICES.with(state, isShownBy(undone, name, contents) === wanted ? undone : withField(now, name, wanted));
}

export function toggleOnlyField(state: ViewerState, contents: Contents, name: string): ViewerState | Outcome {
  const { fields, hideFields } = ROW_CHOICES.of(state);
  const { before, only } = GLANCE.of(state);
  const isGlancing = only !== null && fields.includes(only);
  if (isGlancing ? only === name : fields.length === 1 && fields[0] === name) {
    const restored = ROW_CHOICES.with(GLANCE.with(state, { only: null }), isGlancing ? before : USUAL_FIELDS);
    return say(restored, `rows show ${isGlancing ? 'the fields that they had' : 'the usual fields'}`);
  }
  if (isFixed(name, contents)) return refuse(state, name);
  const glancing = GLANCE.with(state, { only: name, before: isGlancing ? before : { fields, hideFields } });
  const narrowed = ROW_CHOICES.with(glancing, { fields: [name], hideFields: [] });
  return say(narrowed, `rows show only ${name}: Space adds others, and o goes back`);
}
