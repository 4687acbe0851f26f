import { describeQuery } from '../../filter/describe-query.ts';
import { understandQuery } from '../../filter/query.ts';
import { shortCount } from '../../render/counts.ts';
import { harmlessLine } from '../../render/harmless.ts';
import { keyLabelOf } from '../keys.ts';
import type { View } from '../screen.ts';
import type { Overlay, OverlayOf } from '../state.ts';
import type { Chrome, PaletteProps, PromptProps } from './chrome-props.ts';

/** Rows to draw over the panes. */
export interface Dialog {
  readonly column: number;
  readonly row: number;
  readonly rows: readonly string[];
}

const PALETTE_WIDTH = 64;
const PALETTE_CHOICES = 12;
// Borders, the prompt and the status line.
const PALETTE_OTHER_ROWS = 4;

/** What the row above the status line asks, if anything. */
export function promptFor(overlay: Overlay | null, view: View): PromptProps | null {
  switch (overlay?.kind) {
    case 'filter': {
      const text = overlay.editor.text.trim();
      const understood = text && harmlessLine(describeQuery(understandQuery(text, view.facts.levelNames)));
      return {
        label: '/',
        editor: overlay.editor,
        remark: understood || 'text  -not  /regex/  level>=warn  key=value',
      };
    }
    case 'save':
      return { label: 'Save to: ', editor: overlay.editor, remark: 'raw, or JSON if it ends in .json or .jsonl' };
    case 'overwrite':
      return { label: `Overwrite ${harmlessLine(overlay.path)}? It exists. (y/n)`, editor: null, remark: '' };
    default:
      return null;
  }
}

function paletteProps({ editor, selected }: OverlayOf<'palette'>, view: View): PaletteProps {
  const choices = view.choicesFor(editor.text).map((choice) => ({
    title: harmlessLine(choice.title),
    remark:
      choice.kind === 'command'
        ? keyLabelOf(choice.command)
        : `logger ${shortCount(view.facts.counts.subtree(choice.id).records).padStart(4)}`,
  }));
  return {
    editor,
    selected,
    choices,
    rows: Math.max(1, Math.min(PALETTE_CHOICES, view.layout.rows - PALETTE_OTHER_ROWS)),
  };
}

export function dialogFor(overlay: Overlay | null, view: View, chrome: Chrome): Dialog | null {
  const { columns, rows: height, pageRows } = view.layout;
  const centred = (width: number): number => Math.floor((columns - width) / 2);
  if (overlay?.kind === 'palette') {
    const width = Math.min(columns, PALETTE_WIDTH);
    const props = paletteProps(overlay, view);
    const row = Math.max(0, Math.floor((height - props.rows - PALETTE_OTHER_ROWS) / 4));
    return { column: centred(width), row, rows: chrome.palette(props, width) };
  }
  if (overlay?.kind !== 'page') return null;
  const { title, width, lines } = view.pageOf(overlay.page);
  const top = Math.max(0, Math.min(overlay.top, lines.length - pageRows));
  const rows = chrome.page({ title, lines, top, rows: pageRows }, width);
  return { column: centred(width), row: Math.max(0, Math.floor((height - 1 - rows.length) / 2)), rows };
}
