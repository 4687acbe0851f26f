import { understandQuery } from '../../filter/query.ts';
import type { Parser } from '../../parse/parser.ts';
import type { Selection } from '../../store/selection.ts';
import { divideShown } from '../../store/timeline.ts';
import { type DetailLine, detailLines } from '../panels/detail/detail-lines.ts';
import { columnsFor, NOTHING_SEEN, recordLines, type Seen, seenWith } from '../panels/log/row-lines.ts';
import { cellCount, spread, type Timeline, timeLabels } from '../panels/timeline-row.ts';
import { type Entry, RecordReader, UNAVAILABLE } from '../record-reader.ts';
import type { ViewerState } from '../state.ts';
import { type Line, span } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';
import { type Highlight, highlightFor } from './highlighter.ts';
import { rememberLast } from './remember.ts';

const GONE: readonly Line[] = [[span(UNAVAILABLE)]];

/** The ways in which records are shown: as rows, whole, and as a timeline. Each is worked out once, not every frame. */
export class RecordViews {
  readonly reader: RecordReader;
  private seen = NOTHING_SEEN;

  constructor(
    private readonly selection: Selection,
    private readonly parser: Parser,
    private readonly look: Look,
    private readonly utc: boolean,
  ) {
    this.reader = new RecordReader(selection.store, parser);
  }

  /** Changes when a newly decoded record has made the columns wider, and so every row different. */
  get columnsSeen(): Seen {
    return this.seen;
  }

  /** A record's lines in a log pane with this much room for text. */
  linesOf(position: number, { filters, wraps, folds }: ViewerState, width: number): readonly Line[] {
    const entry = this.reader.entryAt(position);
    if (!entry) return GONE;
    this.seen = seenWith(this.seen, entry);
    return this.layOutWith(this.seen, width, wraps, folds, this.highlight(filters.query))(entry);
  }

  detailOf(position: number, { filters }: ViewerState, width: number): readonly DetailLine[] {
    return this.detail(position, this.reader.entryAt(position)?.byteLength, width, this.highlight(filters.query));
  }

  timelineOf(columns: number): Timeline {
    return this.timeline(columns, this.selection.version);
  }

  private readonly highlight = rememberLast((query: string): Highlight => {
    return query ? highlightFor(understandQuery(query, this.parser.levelNames), this.look.match) : (lines) => lines;
  });

  private readonly layOutWith = rememberLast(
    (seen: Seen, width: number, wraps: boolean, folds: boolean, highlight: Highlight) => {
      const format = { ...columnsFor(width, seen, this.utc), wrapAt: wraps ? width : null, folds };
      const known = new WeakMap<Entry, readonly Line[]>();
      return (entry: Entry): readonly Line[] => {
        if (!known.has(entry)) known.set(entry, recordLines(entry, format, this.look, highlight));
        return known.get(entry)!;
      };
    },
  );

  private readonly detail = rememberLast(
    (position: number, _byteLength: number | undefined, width: number, highlight: Highlight): DetailLine[] => {
      const whole = this.reader.wholeAt(position);
      if (!whole) return [{ line: GONE[0]!, term: null }];
      const lines = detailLines(whole.record, whole.raw, { width, utc: this.utc, look: this.look });
      const marked = highlight(lines.map(({ line }) => line));
      return lines.map(({ term }, index) => ({ line: marked[index]!, term }));
    },
  );

  private readonly timeline = rememberLast((columns: number, _version: number): Timeline => {
    const { selection } = this;
    const labels = timeLabels(this.timeNear(0, 1), this.timeNear(selection.store.end, -1), columns, this.utc);
    const cells = cellCount(labels, columns);
    return { labels, cells: spread(divideShown(selection, cells), cells) };
  });

  /** The time at one end of the shown records. A few without one, such as a banner, are passed over. */
  private timeNear(from: number, direction: 1 | -1): number | null {
    let position = this.selection.seek(from, direction);
    for (let tried = 0; position !== null && tried < 20; tried++) {
      const time = this.reader.entryAt(position)?.record.time ?? null;
      if (time !== null) return time;
      position = this.selection.seek(position + direction, direction);
    }
    return null;
  }
}
