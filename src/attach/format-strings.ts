const PAGE_LINES = 1 << 16;
/** Two bytes a record, so 64 MiB at most. */
const MOST_PAGES = 512;
const MOST_FORMATS = 0xffff;

/** The format string of each call that an agent has reported, by the record's line. It is no part of the record. */
export class FormatStrings {
  private readonly formats: Array<string | null> = [null];
  private readonly idsByJson = new Map<string, number>();
  private readonly pages = new Map<number, Uint16Array>();

  /** `json` is the format as a JSON string. */
  add(line: number, json: string): void {
    const number = Math.floor(line / PAGE_LINES);
    let page = this.pages.get(number);
    if (page === undefined) {
      page = new Uint16Array(PAGE_LINES);
      this.pages.set(number, page);
      if (this.pages.size > MOST_PAGES) this.pages.delete(this.pages.keys().next().value!);
    }
    page[line % PAGE_LINES] = this.idsByJson.get(json) ?? this.learn(json);
  }

  at(line: number): string | null {
    return this.formats[this.pages.get(Math.floor(line / PAGE_LINES))?.[line % PAGE_LINES] ?? 0] ?? null;
  }

  private learn(json: string): number {
    if (this.formats.length > MOST_FORMATS) return 0;
    try {
      this.formats.push(String(JSON.parse(json)));
    } catch {
      return 0;
    }
    this.idsByJson.set(json, this.formats.length - 1);
    return this.formats.length - 1;
  }
}
