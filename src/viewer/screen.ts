import type { LevelSettings } from '../record/level-settings.ts';
import { ROOT } from '../record/logger-table.ts';
import type { LoggingSetup } from '../record/logging-setup.ts';
import type { Selection } from '../store/selection.ts';
import type { Notices } from './notices.ts';
import { explanationOf, type Question } from './panels/explain/explanation.ts';
import { HELP_WIDTH, helpLines } from './panels/help-page.ts';
import { messageLines, noticeLines, sectionLines } from './panels/messages-page.ts';
import { findChoices } from './panels/palette/choices.ts';
import type { World } from './panels/panel.ts';
import { configuredLevels } from './panels/tree/level-keys.ts';
import { InheritedLevels, setupsById, TreeModel } from './panels/tree/tree-outline.ts';
import { footerHeight, type LoggerFacts } from './panels/tree/tree-rows.ts';
import { DIALOG_MARGINS } from './screen/chrome-props.ts';
import { RecordViews } from './screen/record-views.ts';
import { rememberLast } from './screen/remember.ts';
import { layOutScreen } from './screen-layout.ts';
import type { Page, Subject, ViewerState } from './state.ts';
import type { Size } from './terminal/terminal.ts';
import { type Line, lineWidth } from './text/spans.ts';
import { createLook, type Look } from './text/styles.ts';
import type { ViewerOptions } from './viewer-options.ts';

export type SceneOptions = Pick<ViewerOptions, 'parser' | 'program' | 'configured' | 'theme' | 'utc'>;

/** The world as the reducer sees it, and the rest of what it takes to draw it. */
export interface View extends World {
  readonly facts: LoggerFacts;
  /** The message that stands in for the timeline. */
  readonly messageLines: readonly Line[];
  linesOf(position: number): readonly Line[];
  pageOf(page: Page): { readonly title: string; readonly width: number; readonly lines: readonly Line[] };
}

const MOST_MESSAGE_ROWS = 3;
const WIDEST_PAGE = 110;

/** Everything that the viewer knows, apart from the user's state: the records, the loggers and the messages. */
export class Scene {
  readonly look: Look;
  readonly records: RecordViews;
  private readonly tree: TreeModel;

  constructor(
    readonly options: SceneOptions,
    readonly selection: Selection,
    private readonly notices: Notices,
  ) {
    this.look = createLook(options.theme);
    this.records = new RecordViews(selection, options.parser, this.look, options.utc);
    this.tree = new TreeModel(options.parser.loggers);
  }

  viewOf(state: ViewerState, size: Size): View {
    const { selection, records, tree } = this;
    const { store } = selection;
    const facts = this.factsFor(state);
    tree.catchUp();
    const messageLines = this.currentMessage(state, size);
    const layout = layOutScreen(size, state, {
      messageRows: messageLines.length,
      widestName: tree.widestName + (facts.setups.size > 0 ? 2 : 0),
      footerRows: footerHeight(facts.setups.size > 0),
    });
    const sequence = state.log.context ? store : selection;
    const linesOf: View['linesOf'] = (position) =>
      records.linesOf(position, state, size.columns - layout.treeWidth - 1);
    const pageOf: View['pageOf'] = (page) => this.pageOf(page, state, size.columns, layout.pageRows);
    return {
      layout,
      facts,
      messageLines,
      linesOf,
      pageOf,
      loggers: facts.loggers,
      isSearching: selection.isSearching,
      records: {
        end: store.end,
        seek: (position, direction) => sequence.seek(position, direction),
        heightOf: (position) => linesOf(position).length,
      },
      outline: () => tree.outline(state.tree.collapsed),
      seekError: (position, direction) => selection.seekError(position, direction),
      widthOf: (position) => linesOf(position).reduce((widest, line) => Math.max(widest, lineWidth(line)), 0),
      programLevelOf: (id) => facts.programLevels.of(id)?.level ?? null,
      detailTerms: (position) => records.detailOf(position, state, size.columns - 1).map(({ term }) => term),
      pageLength: (page) => pageOf(page).lines.length,
      choicesFor: (text) => this.choices(text, facts.loggers.size),
      positionAtColumn: (column) => {
        const { labels, cells } = records.timelineOf(size.columns);
        return cells[column - 1 - labels[0].length]?.first ?? null;
      },
    };
  }

  private factsFor({ filters }: ViewerState): LoggerFacts {
    const { parser, program, configured } = this.options;
    const live = program?.setup() ?? null;
    return {
      loggers: parser.loggers,
      levelNames: parser.levelNames,
      counts: this.selection.store.counts,
      levels: this.ownLevels(filters.levels),
      programLevels: this.programLevels(live),
      setups: this.setups(live ?? configured),
    };
  }

  private currentMessage({ overlay }: ViewerState, { columns, rows }: Size): Line[] {
    const notice = this.notices.current;
    const isPrompting = overlay?.kind === 'filter' || overlay?.kind === 'save' || overlay?.kind === 'overwrite';
    if (!notice || isPrompting) return [];
    return noticeLines(notice, columns - 4, this.look).slice(0, Math.min(MOST_MESSAGE_ROWS, Math.floor(rows / 4)));
  }

  private pageOf(page: Page, state: ViewerState, columns: number, rows: number): ReturnType<View['pageOf']> {
    const width = Math.min(columns, page.name === 'help' ? HELP_WIDTH + DIALOG_MARGINS : WIDEST_PAGE);
    const room = width - DIALOG_MARGINS;
    if (page.name === 'help') return { title: 'Keys', width, lines: helpLines(room, rows, this.look) };
    if (page.name !== 'explain')
      return { title: 'Messages', width, lines: messageLines(this.notices.history, room, this.look) };
    const { parser, program, configured } = this.options;
    const question = this.questionAbout(page.subject);
    const knowledge = {
      state,
      levelNames: parser.levelNames,
      program,
      configured,
      configuredLevels: configuredLevels(configured),
    };
    const title = question.subject ? 'Why this record' : 'Why this logger';
    return { title, width, lines: sectionLines(explanationOf(question, knowledge), room, this.look) };
  }

  private questionAbout(subject: Subject): Question {
    const about = (id: number): Omit<Question, 'subject'> => ({
      logger: this.options.parser.loggers.nameOf(id).slice(0, 1000),
      count: this.selection.store.counts.subtree(id).records,
    });
    if ('logger' in subject) return { ...about(subject.logger), subject: null };
    const { position } = subject;
    const entry = this.records.reader.entryAt(position);
    return {
      ...about(entry?.logger ?? ROOT),
      subject: entry && { ...entry, position, isShown: this.selection.has(position) },
    };
  }

  private readonly ownLevels = rememberLast(
    (levels: LevelSettings) => new InheritedLevels(this.options.parser.loggers, levels),
  );

  private readonly programLevels = rememberLast(
    (setup: LoggingSetup | null) => new InheritedLevels(this.options.parser.loggers, configuredLevels(setup)),
  );

  private readonly setups = rememberLast((setup: LoggingSetup | null) =>
    setupsById(this.options.parser.loggers, setup),
  );

  private readonly choices = rememberLast((text: string, _loggerCount: number) =>
    findChoices(this.options.parser.loggers, text),
  );
}
