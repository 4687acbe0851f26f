import type { Chunk, Dialect, DialectContext, Head, HeadReader, RunTaker } from '../dialect.ts';
import { JAVA_UTIL_LOGGING, levelOfSecondLine } from '../formats/java-util-logging.ts';
import { mayBeSyslog, SyslogReader } from '../layers/syslog.ts';
import { LayoutCatalog } from './layout-catalog.ts';
import { LayoutReader } from './layout-reader.ts';

class TextReader implements HeadReader {
  awaitsSecondLine = false;
  private readonly layouts: LayoutReader;
  private readonly syslog: SyslogReader;

  constructor(
    private readonly catalog: LayoutCatalog,
    keyed: readonly HeadReader[],
  ) {
    this.layouts = new LayoutReader(catalog);
    this.syslog = new SyslogReader(catalog, () => [...keyed, new LayoutReader(catalog)]);
  }

  scan(bytes: Buffer, start: number, end: number, head: Head): boolean {
    const { layouts } = this;
    this.awaitsSecondLine = false;
    if (layouts.scanFormats(bytes, start, end, head)) return true;
    if (this.syslog.scan(bytes, start, end, head)) {
      layouts.memory.noteForeignHead();
      return true;
    }
    if (!layouts.scanTrusted(bytes, start, end, head) && !layouts.scanAfresh(bytes, start, end, head)) return false;
    this.awaitsSecondLine = layouts.last?.layout === JAVA_UTIL_LOGGING;
    return true;
  }

  takeRepeats(chunk: Chunk, start: number, end: number, limit: number, head: Head, taker: RunTaker): number {
    const { last } = this.layouts;
    if (last?.shape !== head.shape || this.catalog.formats.length > 0) return end + 1;
    // After a level alone, the first word of a message could turn out to be a syslog tag.
    if (last.layout.loggerStep === -1 && mayBeSyslog(chunk.bytes, start, end)) return end + 1;
    return this.layouts.takeRepeats(chunk, start, end, limit, head, taker);
  }

  levelOfSecondLine(bytes: Buffer, start: number, end: number): number {
    return levelOfSecondLine(this.catalog.matcher.levels, bytes, start, end);
  }
}

/**
 * Text records: in the user's formats, in a few layouts that are written out, or in any that can be inferred.
 * `keyed` reads the JSON and logfmt that a syslog line may carry. Throws a UsageError for a bad `--format`.
 */
export function createTextDialect(context: DialectContext, keyed: readonly HeadReader[] = []): Dialect {
  const catalog = new LayoutCatalog(context);
  return {
    createReader: () => new TextReader(catalog, keyed),
    complaints: () =>
      catalog.formats
        .filter(({ hasMatched }) => !hasMatched)
        .map(({ format }) => `--format "${format}" matched no line: compare it with the input, or give --datefmt`),
  };
}
