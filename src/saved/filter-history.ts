import { describeError } from '../record/problems.ts';
import { historyPath, readSmallFile, writeOwnFile } from './own-files.ts';

const VERSION = 1;
const MOST_KEPT = 100;

/** Newest first. Null when a later release wrote the file, which must then be left alone. */
function readHistory(path: string): string[] | null {
  try {
    const { version, filters } = JSON.parse(String(readSmallFile(path) ?? '{}'));
    if (version > VERSION) return null;
    return Array.isArray(filters) ? filters.filter((filter) => typeof filter === 'string') : [];
  } catch {
    // Nobody edits it, so a damaged one is simply begun again.
    return [];
  }
}

/** The text filters of earlier runs. */
export class FilterHistory {
  private readonly path = historyPath();
  /** Newest first. */
  readonly earlier: readonly string[] = readHistory(this.path) ?? [];
  private writing: Promise<void> = Promise.resolve();
  private hasFailed = false;

  /** It reads the file again first, since other viewers may be open. Only the first failure is reported. */
  add(filter: string, report: (problem: string) => void): Promise<void> {
    this.writing = this.writing.then(async () => {
      const stored = readHistory(this.path);
      if (!stored) return;
      const filters = [...new Set([filter, ...stored])].slice(0, MOST_KEPT);
      await writeOwnFile(this.path, `${JSON.stringify({ version: VERSION, filters }, null, 2)}\n`).catch((error) => {
        if (!this.hasFailed) report(`cannot keep the filter history in ${this.path}: ${describeError(error)}`);
        this.hasFailed = true;
      });
    });
    return this.writing;
  }
}
