import type { Reporter } from '../../record/problems.ts';
import { fenced, type LinearForm, linearForm } from './rewrite.ts';
import { finishesWithin, processorMs } from './time-limit.ts';

/** How long an expression may backtrack at a go where nothing else can answer, and who hears when that was too short. */
export interface SearchLimit {
  readonly milliseconds: number;
  onGiveUp(pattern: RegExp): void;
}

/** Looks into one text with a global expression. */
type Look<Answer> = (pattern: RegExp, text: string) => Answer;

const STREAM_LIMIT_MS = 2000;
const FIRST_TRY_MS = 40;
/** After a first try has failed, how long no other is made. */
const CAREFUL_MS = 2000;
/** Searching this many characters earns the whole limit again. */
const CHARACTERS_A_LIMIT = 256 * 1024;
const SHORTEST_TRY_MS = 2;

/** For a stream, which says once that an expression was given up, and then fails. */
export function streamLimit(reporter: Pick<Reporter, 'fail'>): SearchLimit {
  const reported = new Set<RegExp>();
  return {
    milliseconds: STREAM_LIMIT_MS,
    onGiveUp(pattern) {
      if (reported.has(pattern)) return;
      reported.add(pattern);
      reporter.fail(
        `/${pattern.source}/ takes too long on some records, which count as not matching: ` +
          'do without its lookarounds, back references or huge counts',
      );
    },
  };
}

/**
 * The only way in which a user's regular expression is run. The backtracking engine goes first, being far quicker on
 * nearly everything. When it is slow, the linear engine takes over. What that one cannot settle goes back to the first,
 * on a budget of processor time.
 */
export class BoundedSearch {
  private readonly backtracking: RegExp;
  private linear: LinearForm | undefined;
  private carefulUntil = 0;
  private mostMs: number;
  private budgetMs: number;

  constructor(
    private readonly pattern: RegExp,
    private readonly limit: SearchLimit,
  ) {
    this.backtracking = new RegExp(fenced(pattern), `${pattern.flags}g`);
    this.mostMs = this.budgetMs = limit.milliseconds;
  }

  /** Whether each text has a match. */
  test(texts: readonly string[]): boolean[] {
    return this.lookInto(texts, hasMatch, false);
  }

  /** Where the matches are. */
  ranges(text: string): Array<[start: number, end: number]> {
    const [matches] = this.lookInto([text], (pattern) => allMatches(pattern, text), []);
    return matches!.map((match) => [match.index, match.index + match[0].length]);
  }

  private lookInto<Answer>(texts: readonly string[], look: Look<Answer>, none: Answer): Answer[] {
    const answers: Answer[] = [];
    if (texts.length > 0 && performance.now() >= this.carefulUntil) {
      const finished = finishesWithin(FIRST_TRY_MS, () => {
        for (const text of texts) answers.push(look(this.backtracking, text));
      });
      if (!finished) this.carefulUntil = performance.now() + CAREFUL_MS;
    }
    if (answers.length === texts.length) return answers;

    this.linear ??= linearForm(this.pattern);
    const { needs, pattern, isExact } = this.linear;
    const open: number[] = [];
    for (let index = answers.length; index < texts.length; index++) {
      const text = texts[index]!;
      const mayMatch = needs.every((run) => run.test(text));
      answers.push(mayMatch && isExact ? look(pattern!, text) : none);
      if (mayMatch && !isExact && (!pattern || hasMatch(pattern, text))) open.push(index);
      this.budgetMs += (this.mostMs * text.length) / CHARACTERS_A_LIMIT;
    }
    this.backtrack(open.length, (turn) => {
      answers[open[turn]!] = look(this.backtracking, texts[open[turn]!]!);
    });
    return answers;
  }

  /** Takes so many turns within the budget. One that needs half of what is left is passed over. */
  private backtrack(turns: number, take: (turn: number) => void): void {
    this.budgetMs = Math.min(this.budgetMs, this.mostMs);
    let [turn, spentOnTurn, taken] = [0, 0, 0];
    while (turn < turns && this.budgetMs > 0) {
      const [first, before] = [turn, processorMs()];
      finishesWithin(Math.max(SHORTEST_TRY_MS, this.budgetMs / 2), () => {
        for (; turn < turns; turn++) take(turn);
      });
      // Processor time, so that a busy machine does not make honest work look endless.
      const spent = processorMs() - before;
      this.budgetMs -= spent;
      taken += turn - first;
      spentOnTurn = turn === first ? spentOnTurn + spent : 0;
      if (spentOnTurn > this.budgetMs / 2) [turn, spentOnTurn] = [turn + 1, 0];
    }
    if (taken === turns) return;
    // The answer is incomplete from here on anyway, so it should at least come soon.
    this.mostMs = this.limit.milliseconds / 10;
    this.limit.onGiveUp(this.pattern);
  }
}

function hasMatch(pattern: RegExp, text: string): boolean {
  pattern.lastIndex = 0;
  return pattern.test(text);
}

function allMatches(pattern: RegExp, text: string): RegExpExecArray[] {
  pattern.lastIndex = 0;
  return [...text.matchAll(pattern)];
}
