import { sharedKernel } from '../kernel/kernel.ts';
import { LevelNames } from '../record/levels.ts';
import { LoggerTable } from '../record/logger-table.ts';
import { textOf } from '../record/text-of.ts';
import { ByteCache, MISSING } from './byte-cache.ts';
import { RecordDecoder } from './decode-record.ts';
import type { DialectContext } from './dialect.ts';
import { KeyedFormats } from './keyed/keyed-formats.ts';
import { OtlpExports } from './layers/otlp-export.ts';
import { KnownCarriers } from './layers/peeler.ts';
import { LayoutCatalog } from './layout/layout-catalog.ts';
import type { ParseOptions } from './parse-options.ts';
import type { Parser } from './parser.ts';
import type { Grammar } from './scan/head-finder.ts';
import { LineScanner } from './scan/line-scanner.ts';
import { ShapeTable } from './shape-table.ts';
import { zonesOfSources } from './time/time-zone.ts';
import { createBareLineReader } from './traces/bare-lines.ts';

export const DEFAULT_PARSE_OPTIONS: ParseOptions = {
  levelNames: new LevelNames(),
  formats: [],
  dateFormats: [],
  keys: {},
  levelScale: 'pino',
  multiline: 'auto',
  zones: [],
  utc: false,
  kernel: sharedKernel,
};

const MAX_REMEMBERED_NAMES = 10_000;

function createContext(options: ParseOptions, shapes: ShapeTable, loggers: LoggerTable): DialectContext {
  const loggerIds = new ByteCache();
  const idsByName = new Map<string | null, number>();
  return {
    options,
    shapeId: (key, create) => shapes.idOf(key, create),
    shapeOf: (id) => shapes.entry(id).shape,
    loggerIdOf(name) {
      let id = idsByName.get(name);
      if (id === undefined) {
        id = loggers.intern(name);
        if (idsByName.size < MAX_REMEMBERED_NAMES && loggers.nameOf(id) === name) idsByName.set(name, id);
      }
      return id;
    },
    loggerIdOfBytes(bytes, start, end) {
      let id = loggerIds.get(bytes, start, end);
      if (id === MISSING) {
        id = loggers.intern(textOf(bytes, start, end));
        loggerIds.set(bytes, start, end, id);
      }
      return id;
    },
  };
}

/** Throws a UsageError for a `--format` that cannot be used. */
export function createParser(options: ParseOptions): Parser {
  const loggers = new LoggerTable();
  const shapes = new ShapeTable();
  const context = createContext(options, shapes, loggers);
  const layouts = new LayoutCatalog(context);
  const grammar: Grammar = {
    context,
    shapes,
    layouts,
    keyed: new KeyedFormats(context),
    carriers: new KnownCarriers(options.levelNames),
    otlp: new OtlpExports(),
    readBareLine: createBareLineReader(context),
  };
  const decoder = new RecordDecoder(grammar, loggers, zonesOfSources(options.zones));
  return {
    loggers,
    levelNames: options.levelNames,
    utc: options.utc,
    createScanner: (source, scannerOptions) => new LineScanner(grammar, source, scannerOptions),
    decode: (batch, index) => decoder.decode(batch, index),
    describe: (batch, index) => decoder.describe(batch, index),
    kernel: options.kernel,
    dissect: (batch, index, record) => decoder.dissect(batch, index, record),
    timeOf: (batch, index, value) => decoder.timeOf(batch, index, value),
    complaints: () =>
      layouts.formats
        .filter(({ hasMatched }) => !hasMatched)
        .map(({ format }) => `--format "${format}" matched no line: compare it with the input, or give --datefmt`),
  };
}
