import type { Filters } from '../filter/filters.ts';
import type { LevelSettings } from '../record/level-settings.ts';
import { describeError, errorCode } from '../record/problems.ts';
import { exactCount } from '../render/counts.ts';
import { harmless } from '../render/harmless.ts';
import { createTheme, type Theme, type ThemeName } from '../render/theme.ts';
import type { Criteria } from '../store/judge.ts';
import type { RecordStore } from '../store/record-store.ts';
import { Selection } from '../store/selection.ts';
import { composeFrame } from './compose-frame.ts';
import { FrameClock } from './frame-clock.ts';
import type { Notices } from './notices.ts';
import { askToOverwrite } from './panels/filter-prompt.ts';
import { follow } from './panels/log/log-moves.ts';
import type { InputSummary } from './panels/status-line.ts';
import { configuredLevels, levelsBeyond } from './panels/tree/level-keys.ts';
import { reduce, settle } from './reduce.ts';
import type { Chrome } from './screen/chrome-props.ts';
import { Scene, type View } from './screen.ts';
import { type Effect, initialState, type ViewerState } from './state.ts';
import type { TerminalEvent } from './terminal/key-decoder.ts';
import type { Terminal } from './terminal/terminal.ts';
import type { Look } from './text/styles.ts';
import type { ViewerOptions } from './viewer-options.ts';

export type SessionRequest = Exclude<Effect['kind'], 'say' | 'copy' | 'save'>;

/** What the viewer needs from the run around it. */
export interface Surroundings {
  readonly terminal: Pick<Terminal, 'size' | 'paint' | 'copy' | 'useMouse'>;
  readonly store: RecordStore;
  readonly notices: Notices;
  input(): InputSummary;
  request(request: SessionRequest): void;
}

// A changed filter gets a longer first slice, so that its first frame is usually a full screen.
const FIRST_SLICE_MS = 30;
const SLICE_MS = 8;
const SEARCHING_FRAME_GAP_MS = 80;
// Terminals limit what OSC 52 may carry, most of them to about 100 kB once it is encoded.
const MOST_COPIED = 70_000;

/** Keeps the screen in step with the keys and the records. */
export class Viewer {
  private state: ViewerState;
  private readonly configured: LevelSettings;
  private readonly selection: Selection;
  private scene: Scene;
  private readonly clock = new FrameClock(() => this.draw());
  private chrome: Chrome | null = null;
  private createChrome: ((look: Look) => Chrome) | undefined;
  private loadingChrome: Promise<void> | undefined;
  private nextSlice: NodeJS.Immediate | undefined;
  private saving: Promise<unknown> = Promise.resolve();
  private hasNewCriteria = true;
  /** The version of the store that the last slice of filtering saw. */
  private filteredVersion = -1;
  private isClosed = false;

  constructor(
    private readonly options: ViewerOptions,
    private readonly around: Surroundings,
  ) {
    this.configured = configuredLevels(options.configured);
    const levels = new Map([...this.configured, ...options.filters.levels]);
    this.state = initialState({ ...options.filters, levels }, options.focusTree);
    this.selection = new Selection(around.store, options.parser, this.criteria);
    this.scene = new Scene(options, this.selection, around.notices);
  }

  /** The filters as flags would give them, beside the same configuration. */
  get filters(): Filters {
    const { filters } = this.state;
    const levels = new Map(levelsBeyond(this.configured, filters.levels));
    for (const [name, level] of this.options.filters.levels)
      if (filters.levels.get(name) === level) levels.set(name, level);
    return { ...filters, levels };
  }

  get theme(): Theme {
    return this.scene.options.theme;
  }

  get hasFreedMouse(): boolean {
    return !this.state.usesMouse;
  }

  handle(events: readonly TerminalEvent[]): void {
    this.around.notices.acknowledge();
    for (const event of events) {
      if (this.isClosed) return;
      // Typed ahead, a move must find the records that the filter before it leaves; a further letter need not.
      if (this.state.overlay?.kind !== 'filter') this.catchUp();
      const view = this.view();
      const { state, effect } = reduce(settle(this.state, view), event, view);
      this.setState(state);
      if (effect) this.perform(effect);
    }
    if (this.state.overlay) this.loadChrome();
    this.drawNow();
  }

  drawNow(): void {
    this.clock.now();
  }

  drawSoon(gapMs?: number): void {
    this.clock.soon(gapMs);
  }

  useTheme(name: ThemeName): void {
    if (name === this.theme.name) return;
    const theme = createTheme(name, this.theme.colorLevel);
    this.scene = new Scene({ ...this.options, theme }, this.selection, this.around.notices);
    this.chrome = this.createChrome?.(this.scene.look) ?? null;
    this.drawNow();
  }

  /** Closes whatever is open and goes to the newest record. */
  showNewest(): void {
    this.setState({ ...follow(this.state), overlay: null });
  }

  /** Ink takes longer to load than a file takes to show, so it comes when it is needed or there is time. */
  loadChrome(): void {
    this.loadingChrome ??= import('./ink-drawer.tsx').then(({ createChrome }) => {
      this.createChrome = createChrome;
      this.chrome = createChrome(this.scene.look);
      this.drawNow();
    });
  }

  /** Resolves when a file that is being saved is whole. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.clock.cancel();
    clearImmediate(this.nextSlice);
    await this.saving;
  }

  private get criteria(): Criteria {
    return { filters: this.state.filters, from: this.state.hiddenBefore };
  }

  private view(): View {
    return this.scene.viewOf(this.state, this.around.terminal.size);
  }

  private setState(state: ViewerState): void {
    const before = this.state;
    this.state = state;
    this.hasNewCriteria ||= state.filters !== before.filters || state.hiddenBefore !== before.hiddenBefore;
    if (state.filters.levels !== before.filters.levels) this.options.program?.setLevels(this.filters.levels);
  }

  /** Keys and frames both need the records near the selection judged: by the newest filters, and with the newcomers. */
  private catchUp(): void {
    if (this.hasNewCriteria) {
      this.hasNewCriteria = false;
      this.selection.setCriteria(this.criteria);
      this.filterFor(FIRST_SLICE_MS);
    } else if (this.filteredVersion !== this.around.store.version) this.filterFor(SLICE_MS / 2);
  }

  /** Answers whether the filtering is done. If not, it goes on between keys. */
  private filterFor(milliseconds: number): boolean {
    this.filteredVersion = this.around.store.version;
    if (this.selection.work(this.state.log.anchor?.position ?? null, milliseconds)) return true;
    this.nextSlice ??= setImmediate(() => {
      this.nextSlice = undefined;
      if (this.filterFor(SLICE_MS)) this.drawNow();
      else this.drawSoon(SEARCHING_FRAME_GAP_MS);
    });
    return false;
  }

  private draw(): void {
    if (this.isClosed) return;
    this.catchUp();
    const view = this.view();
    this.state = settle(this.state, view);
    const { state, scene, chrome } = this;
    // With nothing to scroll or click yet, the mouse is better used for copying the advice.
    this.around.terminal.useMouse(state.usesMouse && (this.around.store.end > 0 || view.loggers.size > 1));
    this.around.terminal.paint(composeFrame({ state, scene, view, chrome, input: this.around.input() }));
  }

  private perform(effect: Effect): void {
    if (effect.kind === 'say') this.around.notices.answer(effect.text);
    else if (effect.kind === 'copy') this.copy(effect.position);
    else if (effect.kind === 'save') this.saving = Promise.all([this.saving, this.save(effect.path, effect.overwrite)]);
    else this.around.request(effect.kind);
  }

  private copy(position: number): void {
    const { terminal, notices } = this.around;
    const raw = this.scene.records.reader.wholeAt(position)?.raw;
    if (raw !== undefined) terminal.copy(harmless(raw.slice(0, MOST_COPIED)));
    if (raw === undefined) notices.answer('not copied: the record is no longer available', 'failure');
    else if (raw.length <= MOST_COPIED) notices.answer('copied the record');
    else notices.answer(`copied its first ${exactCount(MOST_COPIED)} characters: s saves all of it`);
  }

  private async save(path: string, overwrite: boolean): Promise<void> {
    const { store, notices } = this.around;
    const { criteria } = this;
    notices.answer(`saving to ${path}…`);
    try {
      const { saveRecords } = await import('./panels/save/save-records.ts');
      const { records, missing } = await saveRecords(store, this.options.parser, { path, overwrite, criteria });
      const lost = missing > 0 ? `; ${exactCount(missing)} more are no longer available` : '';
      notices.answer(`saved ${exactCount(records)} ${records === 1 ? 'record' : 'records'} to ${path}${lost}`);
    } catch (error) {
      const canAsk = errorCode(error) === 'EEXIST' && !overwrite && !this.isClosed;
      if (canAsk) this.setState(askToOverwrite(this.state, path));
      const problem = `cannot save to ${path}: ${describeError(error)}`;
      if (this.isClosed) notices.fail(problem);
      else if (canAsk) notices.withdraw(`saving to ${path}…`);
      else notices.answer(problem, 'failure');
      this.drawNow();
    }
  }
}
