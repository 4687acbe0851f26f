/** What the panels that count the shown records have in common. */
import type { Fold } from '../../analyse/fold.ts';
import type { FoldRun } from '../../analyse/fold-run.ts';
import { exactCount } from '../../render/counts.ts';
import { clip, lineWidth, type StyledLine, span, toAnsi } from '../../render/spans.ts';
import type { Styles } from '../text/styles.ts';

/** Summing up may take this share of the time while the count goes on, so that keys are not kept waiting. */
const SUMMING_SHARE = 0.1;
const LEAST_GAP_MS = 150;
/** For keys that are typed ahead of the panel's first frame. */
const FIRST_SLICE_MS = 15;

/** Sums a run up for the screen, again only when it has moved on and the last summing has been paid for. */
export class Summaries<Folded extends Fold, Summary> {
  private readonly latest = new WeakMap<FoldRun<Folded>, { summary: Summary; position: number; dueAt: number }>();

  constructor(private readonly sumUp: (fold: Folded) => Summary) {}

  of(run: FoldRun<Folded>): Summary {
    if (!this.latest.has(run)) run.work(FIRST_SLICE_MS);
    return this.latest.get(run)?.summary ?? this.renew(run);
  }

  /** Whether the summary covers every record. */
  isCurrent(run: FoldRun<Folded>): boolean {
    return run.isDone && this.latest.get(run)?.position === run.position;
  }

  /** Answers whether all is counted and summed up. */
  work(run: FoldRun<Folded>, milliseconds: number): boolean {
    const hadCaughtUp = run.isDone;
    run.work(milliseconds);
    const latest = this.latest.get(run);
    if (latest?.position === run.position) return run.isDone;
    const isLate = !latest || performance.now() >= latest.dueAt + (run.isDone ? 0 : LEAST_GAP_MS);
    if (isLate || hadCaughtUp) this.renew(run);
    return this.isCurrent(run);
  }

  private renew(run: FoldRun<Folded>): Summary {
    const started = performance.now();
    const summary = this.sumUp(run.fold);
    const dueAt = started + (performance.now() - started) / SUMMING_SHARE;
    this.latest.set(run, { summary, position: run.position, dueAt });
    return summary;
  }
}

export function counted(count: number, noun: string): string {
  return `${exactCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Says that the count is not over. A few records that have only just arrived are not worth it. */
export function progressOf({ progress }: Pick<FoldRun<Fold>, 'progress'>, styles: Styles): StyledLine {
  return progress < 0.995 ? [span(` counting ${Math.floor(progress * 100)}% `, styles.accent)] : [];
}

/** A rule across the screen, with a title on the left and a remark on the right. */
export function titleRow(title: StyledLine, remark: StyledLine, columns: number, styles: Styles): string {
  const fitted = clip(title, columns - 3 - lineWidth(remark));
  const rule = span('─'.repeat(Math.max(0, columns - 3 - lineWidth([...fitted, ...remark]))), styles.border);
  return toAnsi(clip([span('──', styles.border), ...fitted, rule, ...remark, span('─', styles.border)], columns));
}
