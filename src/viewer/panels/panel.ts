import type { LoggerTable } from '../../record/logger-table.ts';
import type { Direction, RecordSequence } from '../../store/record-store.ts';
import type { Command } from '../keys.ts';
import type { Page } from '../state.ts';

/** Where things are on the screen. The panes fill the rows above the timeline and the status line. */
export interface Layout {
  readonly columns: number;
  readonly rows: number;
  readonly paneRows: number;
  /** With its border; 0 while the tree is hidden. The log pane has the columns that are left. */
  readonly treeWidth: number;
  /** The rows that list loggers, above the facts about the selected one. */
  readonly treeRows: number;
  /** The rows of text in a dialog. */
  readonly pageRows: number;
}

/** The records of the log pane. */
export interface PaneRecords extends RecordSequence {
  /** The position of the next record to arrive. */
  readonly end: number;
  heightOf(position: number): number;
}

/** The loggers in the order of the tree, without those under a collapsed one. */
export interface Outline {
  readonly ids: readonly number[];
  rowOf(id: number): number;
  depthOf(id: number): number;
  hasChildren(id: number): boolean;
}

export type Choice =
  | { readonly kind: 'logger'; readonly title: string; readonly id: number }
  | { readonly kind: 'command'; readonly title: string; readonly command: Command };

/** What the reducer may ask about the records, the loggers and the screen, as they are in the state it was given. */
export interface World {
  readonly layout: Layout;
  readonly records: PaneRecords;
  readonly loggers: LoggerTable;
  /** Whether records, other than those that have only just arrived, have not been through the filters yet. */
  readonly isSearching: boolean;
  outline(): Outline;
  seekError(position: number, direction: Direction): number | null;
  widthOf(position: number): number;
  /** The effective level inside the attached program, when there is one. */
  programLevelOf(id: number): number | null;
  /** For each line of the whole record, the query for the value on it. */
  detailTerms(position: number): ReadonlyArray<string | null>;
  pageLength(page: Page): number;
  choicesFor(text: string): readonly Choice[];
  /** The record that a column of the timeline stands for. */
  positionAtColumn(column: number): number | null;
}
