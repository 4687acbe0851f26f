import { ENDING_SIGNALS } from '../../process/signals.ts';

export interface JobListener {
  /** The process is about to stop, or has been continued. */
  onSuspend(): void;
  onResume(): void;
  /** Someone else asked the process to end. */
  onSignal(signal: NodeJS.Signals): void;
}

const HAS_JOBS = process.platform !== 'win32';
const OWN_GROUP = 0;
// The stop may take hold a moment after the call that asks for it has returned.
const STOP_SETTLES_MS = 50;

/** In raw mode the terminal sends no signals for Ctrl-C and Ctrl-Z, so the viewer does what it would have done. */
export class JobControl {
  private ownInterrupts = 0;
  private readonly onStopSignal = (): void => this.stop(process.pid);

  constructor(private readonly listener: JobListener) {
    for (const signal of [...ENDING_SIGNALS, 'SIGQUIT'] as const) {
      process.on(signal, () => {
        if (signal === 'SIGINT' && this.ownInterrupts > 0) this.ownInterrupts--;
        else listener.onSignal(signal);
      });
    }
    if (!HAS_JOBS) return;
    process.on('SIGTSTP', this.onStopSignal).on('SIGCONT', () => {
      listener.onResume();
      // A stopped job is not told of a resize, and this makes Node ask for the size again.
      process.kill(process.pid, 'SIGWINCH');
    });
  }

  /** Interrupts every process of the pipeline but this one. */
  interruptPipeline(): void {
    if (!HAS_JOBS) return;
    this.ownInterrupts++;
    process.kill(OWN_GROUP, 'SIGINT');
  }

  suspendPipeline(): void {
    if (HAS_JOBS) this.stop(OWN_GROUP);
  }

  private stop(target: number): void {
    this.listener.onSuspend();
    process.off('SIGTSTP', this.onStopSignal);
    process.kill(target, 'SIGTSTP');
    // With no shell to continue it, the system does not stop the process at all, and no SIGCONT comes.
    setTimeout(() => {
      process.off('SIGTSTP', this.onStopSignal).on('SIGTSTP', this.onStopSignal);
      this.listener.onResume();
    }, STOP_SETTLES_MS);
  }
}
