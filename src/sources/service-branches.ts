import type { Batch } from '../record/batch.ts';
import { type LoggerTable, parseServiceKey } from '../record/logger-table.ts';
import type { Source } from '../record/source.ts';

const LONGEST_NAME = 64;
const MOST_NAMES_LISTED = 8;

/** A writer's name as a service's, which has to be a word that `--level` can take. */
function serviceName(label: string): string {
  return label.slice(0, LONGEST_NAME).replace(/[^\w.-]+/g, '_');
}

/** The parser gives each writer that it finds behind a prefix a source of its own, with the writer's name as its label. */
function serviceOf(source: Source, opened: Source): string | null {
  return opened.service ?? (source.label && source.label !== opened.label ? serviceName(source.label) : null);
}

/** A message for each `@name` among `keys` that is none of the services, if there are any. */
export function strayServices(keys: readonly string[], services: readonly string[]): string[] {
  const named = new Set(keys.flatMap((key) => parseServiceKey(key)?.service ?? []));
  const strays = services.length > 0 ? [...named].filter((name) => !services.includes(name)) : [];
  const listed = services.slice(0, MOST_NAMES_LISTED).map((name) => `@${name}`);
  return strays.map((name) => `no service is called @${name}: there ${listed[1] ? 'are' : 'is'} ${listed.join(', ')}`);
}

/** The batch with each record's logger moved into the branch of its service, if it has one. */
export function inBranches(batch: Batch, opened: Source, table: LoggerTable): Batch {
  const services = batch.sources.map((source) => serviceOf(source, opened));
  const loggers = services.some(Boolean) ? batch.loggers.slice(0, batch.count) : batch.loggers;
  for (let index = 0; index < batch.count; index++) {
    const [service, id] = [services[batch.sourceIndexes[index]!], loggers[index]!];
    if (service) loggers[index] = table.inService(service, id);
    else table.use(id);
  }
  return loggers === batch.loggers ? batch : { ...batch, loggers };
}
