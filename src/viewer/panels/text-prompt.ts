import { clamp, closed, opened, Slice, type ViewerState } from '../state.ts';
import { type Editor, edit, editorWith, insert } from '../text/line-editor.ts';
import type { Action, Drawing, Hint, KeyRow, Outcome, Panel, Screen, Typed } from './panel.ts';

export interface TextPromptSpec {
  readonly name: string;
  readonly label: string;
  readonly keys: readonly KeyRow[];
  readonly hints: readonly Hint[];
  /** To the right, when there is room: how the text is understood, or what to type. It must be harmless. */
  remark(text: string, screen: Screen, state: ViewerState): string;
  /** Enter. The prompt stays open unless this closes it. */
  readonly accept: Action<[text: string]>;
  /** After every edit. */
  change?(state: ViewerState, text: string): ViewerState;
  /** Esc, which has closed the prompt. */
  cancel?(state: ViewerState, offered: string): ViewerState;
}

interface Typing {
  readonly editor: Editor;
  readonly offered: string;
  /** Newest first. */
  readonly history: readonly string[];
  /** The entry of the history that is being edited, or -1. */
  readonly recalled: number;
}

const HISTORY_LENGTH = 100;
const HISTORY_STEPS = new Map(Object.entries({ up: 1, 'ctrl-p': 1, down: -1, 'ctrl-n': -1 }));

export function keyOf(typed: Typed): string {
  return typed.kind === 'key' ? typed.key : '';
}

export function typeInto(editor: Editor, typed: Typed): Editor {
  return typed.kind === 'key' ? edit(editor, typed.key) : insert(editor, typed.text);
}

/** A panel that asks for a line of text, in the row above the status line. */
export class TextPrompt implements Panel {
  readonly place = 'prompt';
  readonly name: string;
  readonly keys: readonly KeyRow[];
  private readonly typing = new Slice<Typing>({ editor: editorWith(''), offered: '', history: [], recalled: -1 });

  constructor(private readonly spec: TextPromptSpec) {
    this.name = spec.name;
    this.keys = spec.keys;
  }

  /** Typing replaces the offered text, and any editing key keeps it. */
  open(state: ViewerState, offered = ''): ViewerState {
    const recalled = offered && this.historyOf(state)[0] === offered ? 0 : -1;
    return opened(this.typing.with(state, { editor: editorWith(offered, true), offered, recalled }), this.name);
  }

  textOf(state: ViewerState): string {
    return this.typing.of(state).editor.text;
  }

  historyOf(state: ViewerState): readonly string[] {
    return this.typing.of(state).history;
  }

  /** Makes texts, newest first, what the up arrow recalls next. */
  remember(state: ViewerState, ...texts: string[]): ViewerState {
    const history = [...new Set([...texts, ...this.historyOf(state)])].filter(Boolean).slice(0, HISTORY_LENGTH);
    return this.typing.with(state, { history });
  }

  type(state: ViewerState, screen: Screen, typed: Typed): ViewerState | Outcome {
    const { spec } = this;
    const now = this.typing.of(state);
    const key = keyOf(typed);
    if (key === 'enter') return spec.accept(state, screen, now.editor.text);
    if (key === 'escape') return spec.cancel?.(closed(state), now.offered) ?? closed(state);
    const recalled = clamp(now.recalled + (HISTORY_STEPS.get(key) ?? 0), -1, now.history.length - 1);
    const editor = recalled === now.recalled ? typeInto(now.editor, typed) : editorWith(now.history[recalled] ?? '');
    const edited = this.typing.with(state, { editor, recalled });
    return spec.change?.(edited, editor.text) ?? edited;
  }

  hints(): readonly Hint[] {
    return this.spec.hints;
  }

  draw(state: ViewerState, screen: Screen): Drawing {
    const { editor } = this.typing.of(state);
    const props = { label: this.spec.label, editor, remark: this.spec.remark(editor.text, screen, state) };
    return { rows: screen.ink?.prompt(props, screen.layout.columns) ?? [] };
  }
}
