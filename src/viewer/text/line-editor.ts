/** One line of text being typed. */
export interface Editor {
  readonly text: string;
  /** In UTF-16 units, always between two characters. */
  readonly caret: number;
  /** The text was offered rather than typed: typing replaces it, and any other key keeps it for editing. */
  readonly isSelected: boolean;
}

const MAX_LENGTH = 4000;

export function editorWith(text: string, isSelected = false): Editor {
  return { text, caret: text.length, isSelected: isSelected && text !== '' };
}

/** Types or pastes text. Line breaks and other controls have no place on one line. */
export function insert(editor: Editor, typed: string): Editor {
  const { text, caret } = editor.isSelected ? editorWith('') : editor;
  const clean = typed
    .slice(0, Math.max(0, MAX_LENGTH - text.length))
    .replace(/^[\r\n]+|[\r\n]+$/g, '')
    .replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+/g, ' ');
  return { text: text.slice(0, caret) + clean + text.slice(caret), caret: caret + clean.length, isSelected: false };
}

type Reach = (editor: Editor) => number;

const lineStart: Reach = () => 0;
const lineEnd: Reach = ({ text }) => text.length;
const characterBefore: Reach = ({ text, caret }) =>
  caret - (/\P{M}?\p{M}*$/u.exec(text.slice(0, caret))?.[0].length ?? 0);
const characterAfter: Reach = ({ text, caret }) => caret + (/^.\p{M}*/u.exec(text.slice(caret))?.[0].length ?? 0);
const wordBefore: Reach = ({ text, caret }) => text.slice(0, caret).trimEnd().lastIndexOf(' ') + 1;
const wordAfter: Reach = ({ text, caret }) => caret + /^ *[^ ]*/.exec(text.slice(caret))![0].length;

const MOVES = new Map<string, Reach>([
  ['left', characterBefore],
  ['ctrl-b', characterBefore],
  ['right', characterAfter],
  ['ctrl-f', characterAfter],
  ['ctrl-left', wordBefore],
  ['alt-b', wordBefore],
  ['ctrl-right', wordAfter],
  ['alt-f', wordAfter],
  ['home', lineStart],
  ['ctrl-a', lineStart],
  ['end', lineEnd],
  ['ctrl-e', lineEnd],
]);
const DELETIONS = new Map<string, Reach>([
  ['backspace', characterBefore],
  ['delete', characterAfter],
  ['ctrl-d', characterAfter],
  ['ctrl-w', wordBefore],
  ['alt-backspace', wordBefore],
  ['alt-d', wordAfter],
  ['ctrl-u', lineStart],
  ['ctrl-k', lineEnd],
]);

/** Applies a key as readline would. A key that means nothing here changes nothing. */
export function edit(editor: Editor, key: string): Editor {
  const kept = { ...editor, isSelected: false };
  const move = MOVES.get(key);
  if (move) return { ...kept, caret: move(editor) };
  const reach = DELETIONS.get(key)?.(editor);
  if (reach !== undefined) {
    const [from, to] = [Math.min(reach, editor.caret), Math.max(reach, editor.caret)];
    return { ...kept, text: editor.text.slice(0, from) + editor.text.slice(to), caret: from };
  }
  // A space after an offered query starts a further term.
  if (key === 'space') return insert(kept, ' ');
  return [...key].length === 1 ? insert(editor, key) : editor;
}
