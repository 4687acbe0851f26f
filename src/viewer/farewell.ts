import { shellText } from '../filter/filter-flags.ts';
import type { Parser } from '../parse/parser.ts';
import { type Batch, MID_LINE, OVERFLOW, rawBytesOf } from '../record/batch.ts';
import type { LevelNames } from '../record/levels.ts';
import { FieldPicker, USUAL_FIELDS } from '../render/field-picker.ts';
import { toAnsi } from '../render/spans.ts';
import type { Theme } from '../render/theme.ts';
import { columnsFor, NOTHING_SEEN, recordLines, seenWith } from './panels/log/row-lines.ts';
import { viewFlags } from './panels/saved-views.ts';
import { entryOf, type PaneEntry } from './record-reader.ts';
import { createStyles } from './text/styles.ts';
import type { SavedView } from './viewer-options.ts';

const MOST_LAST_WORDS = 100;

/** What a producer writes after it has been told to stop, kept for the restored screen. No filter hides any of it. */
export class LastWords {
  private readonly entries: PaneEntry[] = [];

  constructor(private readonly parser: Parser) {}

  add(batch: Batch): void {
    for (let index = Math.max(0, batch.count - MOST_LAST_WORDS); index < batch.count; index++) {
      const isOnlyLineEnd =
        batch.flags[index]! & MID_LINE && rawBytesOf(batch, index).toString('latin1', 0, 2) === '\n';
      if (!(batch.flags[index]! & OVERFLOW) && !isOnlyLineEnd)
        this.entries.push(entryOf(batch, index, this.parser.decode(batch, index)));
    }
    this.entries.splice(0, this.entries.length - MOST_LAST_WORDS);
  }

  text(theme: Theme, columns: number, utc: boolean): string {
    const styles = createStyles(theme);
    const format = {
      ...columnsFor(columns, this.entries.reduce(seenWith, NOTHING_SEEN), utc),
      wrapAt: null,
      folds: false,
      picker: new FieldPicker(USUAL_FIELDS, [], true),
    };
    const lines = this.entries.flatMap((entry) => recordLines(entry, format, styles, (unmarked) => unmarked));
    return lines.map((line) => `${toAnsi(line)}\n`).join('');
  }
}

/** The flags for the same view next time, when the user has changed it. */
export function flagsMessage(atStart: SavedView, atEnd: SavedView, levelNames: LevelNames): string | null {
  const [before, after] = [atStart, atEnd].map((view) => shellText(viewFlags(view, levelNames)));
  return after && after !== before ? `for the same view next time: ${after}` : null;
}
