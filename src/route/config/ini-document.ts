import { dirname, resolve } from 'node:path';
import { parsePythonLiteral } from '../../python/config-literal.ts';
import { IniFile } from '../../python/ini-file.ts';
import { qualifyIniName } from '../../python/python-names.ts';
import type { Fields, FieldValue } from '../../record/log-record.ts';
import { nearest } from '../../record/nearest.ts';
import { UsageError } from '../../record/problems.ts';
import { HANDLER_CLASSES } from '../handlers/handler-classes.ts';
import { type ConfigDocument, suggest } from './config-node.ts';

type Kind = 'logger' | 'handler' | 'formatter';

const KEYS: Record<Kind, readonly string[]> = {
  logger: ['level', 'handlers', 'qualname', 'propagate'],
  handler: ['class', 'level', 'formatter', 'args', 'kwargs', 'target'],
  formatter: ['format', 'datefmt', 'style', 'class', 'defaults', 'validate'],
};

function fieldsOf(entries: Record<string, FieldValue | undefined>): Fields {
  return new Map(Object.entries(entries).filter((entry): entry is [string, FieldValue] => entry[1] !== undefined));
}

function namesIn(list = ''): string[] {
  return list.split(',').flatMap((name) => name.trim() || []);
}

/** Puts a `fileConfig` file into dictConfig's shape. */
export function iniDocument(file: string, text: string): ConfigDocument {
  // Alembic, Pyramid and gunicorn pass these two to fileConfig.
  const ini = new IniFile(text, Object.entries({ here: dirname(resolve(file)), __file__: resolve(file) }));
  const loggerSections = new Map<string, string>();
  const loggers: Fields = new Map();
  for (const [key, section] of sectionsOf(ini, 'logger')) {
    const name = key === 'root' ? key : required(ini, section, 'qualname');
    loggerSections.set(name, section);
    loggers.set(name, readLogger(ini, section));
  }
  if (!namesIn(ini.get('loggers', 'keys')).includes('root'))
    throw new UsageError('[loggers] keys: root is missing: add it');
  const readAll = (kind: Kind, read: (ini: IniFile, section: string) => Fields): Fields =>
    new Map(sectionsOf(ini, kind).map(([name, section]) => [name, read(ini, section)]));
  return {
    file,
    isIni: true,
    root: fieldsOf({
      version: 1,
      formatters: readAll('formatter', readFormatter),
      handlers: readAll('handler', readHandler),
      loggers,
    }),
    locate([group = '', name = '', key = '']) {
      const section = group === 'loggers' ? loggerSections.get(name) : `${group.slice(0, -1)}_${name}`;
      const isArgument = group === 'handlers' && key !== '' && !KEYS.handler.includes(key);
      return `[${section}] ${isArgument ? `args (${key})` : key}`.trim();
    },
  };
}

function requireSection(ini: IniFile, section: string): void {
  if (ini.sectionNames.includes(section)) return;
  const likely = nearest(section, ini.sectionNames);
  throw new UsageError(`there is no [${section}] section: add it${likely ? `, or correct [${likely}]` : ''}`);
}

function required(ini: IniFile, section: string, key: string): string {
  const value = ini.get(section, key);
  if (value === undefined) throw new UsageError(`[${section}] ${key}: it is missing: add it`);
  return value;
}

/** The names listed under `[loggers]`, `[handlers]` or `[formatters]`, each with its section. */
function sectionsOf(ini: IniFile, kind: Kind): Array<[name: string, section: string]> {
  requireSection(ini, `${kind}s`);
  return namesIn(required(ini, `${kind}s`, 'keys')).map((name) => {
    const section = `${kind}_${name}`;
    requireSection(ini, section);
    for (const key of ini.keysOf(section)) {
      // Any other key may be there for interpolation.
      const likely = KEYS[kind].includes(key) ? undefined : nearest(key, KEYS[kind]);
      if (likely && ini.raw(section, likely) === undefined) {
        throw new UsageError(`[${section}] ${key}: a ${kind} has no such setting: ${suggest(key, KEYS[kind])}`);
      }
    }
    return [name, section];
  });
}

function literal(section: string, key: string, source: string | undefined): FieldValue | undefined {
  try {
    return source === undefined ? undefined : parsePythonLiteral(source);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`[${section}] ${key}: ${error.message}`) : error;
  }
}

function readLogger(ini: IniFile, section: string): Fields {
  const propagate = section === 'logger_root' ? '1' : (ini.get(section, 'propagate') ?? '1');
  if (!/^\d+$/.test(propagate))
    throw new UsageError(`[${section}] propagate: "${propagate}" is not a number: write 0 or 1`);
  const handlers = ini.get(section, 'handlers');
  return fieldsOf({
    level: ini.get(section, 'level'),
    handlers: handlers === undefined ? undefined : namesIn(handlers),
    propagate: Number(propagate) !== 0,
  });
}

function readFormatter(ini: IniFile, section: string): Fields {
  return fieldsOf({
    class: ini.get(section, 'class') || undefined,
    format: ini.raw(section, 'format'),
    datefmt: ini.raw(section, 'datefmt'),
    style: ini.raw(section, 'style'),
    defaults: literal(section, 'defaults', ini.raw(section, 'defaults')),
  });
}

function readHandler(ini: IniFile, section: string): Fields {
  const className = qualifyIniName(required(ini, section, 'class'));
  const parameters = HANDLER_CLASSES.get(className)?.parameters;
  const settings = fieldsOf({
    class: className,
    level: ini.get(section, 'level'),
    formatter: ini.get(section, 'formatter') || undefined,
    target: (parameters?.includes('target') && ini.get(section, 'target')) || undefined,
  });
  return parameters ? new Map([...readArguments(ini, section, parameters), ...settings]) : settings;
}

function readArguments(ini: IniFile, section: string, parameters: readonly string[]): Fields {
  const args = literal(section, 'args', ini.get(section, 'args')) ?? [];
  const kwargs = literal(section, 'kwargs', ini.get(section, 'kwargs')) ?? new Map();
  if (!Array.isArray(args))
    throw new UsageError(`[${section}] args: it is not a tuple: add a comma, as in (sys.stdout,)`);
  if (args.length > parameters.length) {
    throw new UsageError(`[${section}] args: there are too many: this class takes (${parameters.join(', ')})`);
  }
  if (!(kwargs instanceof Map)) throw new UsageError(`[${section}] kwargs: it is not a dict: write {'name': value}`);
  return new Map([...args.map((value, index): [string, FieldValue] => [parameters[index]!, value]), ...kwargs]);
}
