import type { Reporter } from '../../record/problems.ts';

/** The viewer's reporter, whose plain notes fade. It can also keep one on the screen, and take it back. */
interface ScreenReporter extends Reporter {
  advise(message: string): void;
  withdraw(message: string): void;
}

const hasScreen = (reporter: Reporter): reporter is ScreenReporter => 'advise' in reporter && 'withdraw' in reporter;

/** Says what logview waits for: on a screen while the wait lasts, and in a stream once for each cause. */
export class WaitNotice {
  private readonly said = new Set<string>();

  constructor(private readonly reporter: Reporter) {}

  begin(message: string): void {
    if (hasScreen(this.reporter)) this.reporter.advise(message);
    else if (!this.said.has(message)) this.reporter.note(message);
    this.said.add(message);
  }

  end(): void {
    if (hasScreen(this.reporter)) for (const message of this.said) this.reporter.withdraw(message);
  }
}
