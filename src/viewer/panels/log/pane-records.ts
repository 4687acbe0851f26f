import { createHighlighter, fieldsNamedBy, textFinder } from '../../../filter/highlight.ts';
import { type Query, understandQuery } from '../../../filter/query.ts';
import { FieldPicker, USUAL_FIELDS } from '../../../render/field-picker.ts';
import { markerFor, type StyledLine, span } from '../../../render/spans.ts';
import { withContext } from '../../../store/context-view.ts';
import { type PaneEntry, UNAVAILABLE } from '../../record-reader.ts';
import { rememberLast } from '../../remember-last.ts';
import { Slice, type ViewerState } from '../../state.ts';
import type { RowDisplay } from '../../viewer-options.ts';
import { FINDING } from '../find/find-state.ts';
import type { Contents, Screen } from '../panel.ts';
import { GAP_COLUMNS } from './gaps.ts';
import { columnsFor, type Highlight, NOTHING_SEEN, recordLines, type Seen, seenWith } from './row-lines.ts';
import { type PaneRecords, type Placement, placeRecords } from './viewport.ts';

/** How the user wants records laid out. */
export interface RowChoices extends RowDisplay {
  readonly wraps: boolean;
  readonly folds: boolean;
  readonly gaps: boolean;
}

export const ROW_CHOICES = new Slice<RowChoices>({
  ...USUAL_FIELDS,
  highlight: [],
  wraps: false,
  folds: false,
  gaps: false,
});

const GONE: readonly StyledLine[] = [[span(UNAVAILABLE)]];

function termsOf(queries: readonly string[], { parser }: Pick<Contents, 'parser'>): Query[] {
  return queries.filter(Boolean).map((text) => understandQuery(text, parser.levelNames));
}

/** Each record's lines are worked out once, not every frame. */
class RowCache {
  /** Changes when a newly decoded record has made the columns wider, and so every row different. */
  seen = NOTHING_SEEN;

  constructor(private readonly contents: Contents) {}

  linesOf(position: number, width: number, choices: RowChoices, query: string, sought: string): readonly StyledLine[] {
    const entry = this.contents.reader.entryAt(position);
    if (!entry) return GONE;
    this.seen = seenWith(this.seen, entry);
    return this.layOutWith(this.seen, width, choices, query, sought)(entry);
  }

  private readonly layOutWith = rememberLast(
    (seen: Seen, width: number, choices: RowChoices, query: string, sought: string) => {
      const { options, styles, keep } = this.contents;
      const highlight = keep(createHighlight)(query, sought, choices.highlight);
      const terms = termsOf([query, sought], this.contents);
      const find = createHighlighter({ kind: 'or', terms });
      const isSought = terms.length > 0 ? (text: string): boolean => find(text).length > 0 : null;
      const format = {
        ...columnsFor(width, seen, options.utc),
        wrapAt: choices.wraps ? width : null,
        folds: choices.folds,
        picker: new FieldPicker(choices, terms.flatMap(fieldsNamedBy), true, isSought),
      };
      const known = new WeakMap<PaneEntry, readonly StyledLine[]>();
      return (entry: PaneEntry): readonly StyledLine[] => {
        if (!known.has(entry)) known.set(entry, recordLines(entry, format, styles, highlight));
        return known.get(entry)!;
      };
    },
  );
}

const createRowCache = (contents: Contents): RowCache => new RowCache(contents);

const createHighlight = ({
  parser,
  styles,
}: Contents): ((query: string, sought: string, words: readonly string[]) => Highlight) =>
  rememberLast((query: string, sought: string, words: readonly string[]): Highlight => {
    const markWords = markerFor(words.map(textFinder), styles.highlights);
    const terms = termsOf([query, sought], { parser });
    const markMatches = markerFor(terms.length > 0 ? [createHighlighter({ kind: 'or', terms })] : [], [styles.match]);
    return (lines) => lines.map((line) => markMatches(markWords(line)));
  });

/** Marks the user's own words, and what the text filter and `\` look for. */
export function highlightOf(state: ViewerState, screen: Screen): Highlight {
  return screen.keep(createHighlight)(state.filters.query, FINDING.of(state).query, ROW_CHOICES.of(state).highlight);
}

/** A record's lines in the log pane. */
export function linesAt(state: ViewerState, screen: Screen, position: number): readonly StyledLine[] {
  const width = screen.layout.columns - screen.layout.treeWidth - 1 - (ROW_CHOICES.of(state).gaps ? GAP_COLUMNS : 0);
  return screen
    .keep(createRowCache)
    .linesOf(position, width, ROW_CHOICES.of(state), state.filters.query, FINDING.of(state).query);
}

export function recordsOf(state: ViewerState, screen: Screen): PaneRecords {
  const sequence = state.log.context
    ? screen.store
    : withContext(screen.selection, state.filters.context, state.hiddenBefore);
  return {
    end: screen.store.end,
    seek: (position, direction) => sequence.seek(position, direction),
    heightOf: (position) => linesAt(state, screen, position).length,
  };
}

/** Placing the records decodes them, and that may widen the columns of those already placed. */
export function placementOf(state: ViewerState, screen: Screen): Placement | null {
  const cache = screen.keep(createRowCache);
  for (;;) {
    const { seen } = cache;
    const placement = placeRecords(recordsOf(state, screen), state.log.anchor, screen.layout.paneRows);
    if (seen === cache.seen) return placement;
  }
}
