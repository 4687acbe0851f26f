/** How many of the latest records can be explained, and how many can be recognised when they come a second time. */
const EXPLAINED_RECORDS = 200_000;
const RECOGNISED_RECORDS = 50_000;
const MOST_DISTINCT_OUTCOMES = 4096;

/** Numbers an attached program's records, and remembers what became of the latest. */
export class RecordLedger {
  private admitted = 0;
  /** Lines by record key, in two generations. A line is negative while only a copy of its record has come. */
  private lines = new Map<string, number>();
  private olderLines = new Map<string, number>();
  private readonly outcomes: string[] = [];
  /** Most records fare alike, and share one string. */
  private readonly distinctOutcomes = new Map<string, string>();

  get count(): number {
    return this.admitted;
  }

  /**
   * The record's line, or null when it has come before. Through a queue or a buffer a record comes again as a copy,
   * which may overtake it. Two originals are always two records, even when a frozen clock gives them one key.
   */
  admit(key: string, isOriginal: boolean): number | null {
    const known = this.lineOf(key);
    if (known !== undefined && !isOriginal) return null;
    if (known !== undefined && known < 0) {
      this.lines.set(key, -known);
      return null;
    }
    if (this.lines.size >= RECOGNISED_RECORDS) [this.olderLines, this.lines] = [this.lines, new Map()];
    const line = ++this.admitted;
    this.lines.set(key, isOriginal ? line : -line);
    this.outcomes[(line - 1) % EXPLAINED_RECORDS] = '';
    return line;
  }

  knows(key: string): boolean {
    return this.lineOf(key) !== undefined;
  }

  /** `wrong` are outcomes that were added before they were certain. */
  addOutcomes(key: string, outcomes: string, wrong = ''): void {
    const line = this.lineOf(key);
    if (line === undefined) return;
    const slot = (Math.abs(line) - 1) % EXPLAINED_RECORDS;
    const earlier = this.outcomes[slot]!.replace(wrong, '');
    const all = earlier ? `${earlier}\n${outcomes}` : outcomes;
    if (this.distinctOutcomes.size >= MOST_DISTINCT_OUTCOMES) this.distinctOutcomes.clear();
    if (!this.distinctOutcomes.has(all)) this.distinctOutcomes.set(all, all);
    this.outcomes[slot] = this.distinctOutcomes.get(all)!;
  }

  /** As they were added. Empty for a record that has been forgotten. */
  outcomesOf(line: number): string[] {
    if (line > this.admitted || line <= this.admitted - EXPLAINED_RECORDS) return [];
    return (this.outcomes[(line - 1) % EXPLAINED_RECORDS] ?? '').split('\n').filter(Boolean);
  }

  private lineOf(key: string): number | undefined {
    return this.lines.get(key) ?? this.olderLines.get(key);
  }
}
