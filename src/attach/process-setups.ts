import { WARNING } from '../record/levels.ts';
import { ROOT_NAME } from '../record/logger-table.ts';
import type { LoggerSetup, LoggingSetup } from '../record/logging-setup.ts';
import { errorCode } from '../record/problems.ts';

const MOST_PROCESSES = 32;

/** As the agents write it. */
interface Report {
  readonly disabledUpTo: number;
  readonly loggers: ReadonlyArray<readonly [string, LoggerSetup]>;
}

/** The logging setups of a program's processes, as one. */
export class ProcessSetups {
  /** By pid, the latest report last. A worker thread of Node's has its number after the point. */
  private readonly reports = new Map<number, Report>();
  private merged: LoggingSetup | null = null;

  add(pid: number, json: string): void {
    const report: Report = JSON.parse(json);
    this.reports.delete(pid);
    this.reports.set(pid, report);
    if (this.reports.size > MOST_PROCESSES) {
      const pids = [...this.reports.keys()];
      this.reports.delete(pids.find((each) => !isRunning(each)) ?? pids[0]!);
    }
    this.merged = this.merge(pid);
  }

  clear(): void {
    this.reports.clear();
    this.merged = null;
  }

  get setup(): LoggingSetup | null {
    return this.merged;
  }

  /**
   * Where they differ, a running process beats one that has ended, and a later report an earlier one. But a supervisor
   * that has left a logger alone does not hide how its workers have configured it.
   */
  private merge(reporter: number): LoggingSetup {
    const chosen = new Map<string, { logger: LoggerSetup; rank: number }>();
    let disabledUpTo = 0;
    for (const [pid, report] of this.reports) {
      const runs = pid === reporter || isRunning(pid);
      if (runs) disabledUpTo = Math.max(disabledUpTo, report.disabledUpTo);
      for (const [name, logger] of report.loggers) {
        const rank = (runs ? 2 : 0) + (isConfigured(name, logger) ? 1 : 0);
        if (rank >= (chosen.get(name)?.rank ?? 0)) chosen.set(name, { logger, rank });
      }
    }
    return { disabledUpTo, loggers: new Map([...chosen].map(([name, { logger }]) => [name, logger])) };
  }
}

function isConfigured(name: string, { level, handlers, filters, propagate, disabled, library }: LoggerSetup): boolean {
  if (library === '') return false;
  return level !== (name === ROOT_NAME ? WARNING : 0) || handlers.length + filters.length > 0 || !propagate || disabled;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(Math.trunc(pid), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
