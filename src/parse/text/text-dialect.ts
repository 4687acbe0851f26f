import type { Dialect, DialectContext } from '../dialect.ts';
import { LayoutCatalog } from './layout-catalog.ts';
import { LayoutReader } from './layout-reader.ts';

/** Text records: in the user's formats, in a few layouts that are written out, or in any that can be inferred. */
export function createTextDialect(context: DialectContext): Dialect {
  const catalog = new LayoutCatalog(context);
  return {
    createReader: () => new LayoutReader(catalog),
    complaints: () =>
      catalog.formats
        .filter(({ hasMatched }) => !hasMatched)
        .map(({ format }) => `--format "${format}" matched no line: compare it with the input, or give --datefmt`),
  };
}
