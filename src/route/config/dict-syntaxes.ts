import { MAX_NESTING } from '../../record/limits.ts';
import type { FieldValue } from '../../record/log-record.ts';
import { describeError, UsageError } from '../../record/problems.ts';

export type DictSyntax = 'JSON' | 'YAML' | 'TOML';

function syntaxError(syntax: DictSyntax, line: number | undefined, cause: string): UsageError {
  return new UsageError(`${line ? `line ${line}: ` : ''}this is not valid ${syntax}: ${cause}`);
}

// Once bundled, a CommonJS package has only a default export.
async function loadYaml(): Promise<typeof import('yaml')> {
  return (await import('yaml')).default;
}

async function parseJson(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    // JSON.parse does not always say where; a YAML parser held to JSON's scalars does.
    const { parseDocument } = await loadYaml();
    const cause = describeError(error);
    const position = /at position (\d+)/.exec(cause)?.[1];
    const line = position
      ? text.slice(0, Number(position)).split('\n').length
      : parseDocument(text, { schema: 'json' }).errors[0]?.linePos?.[0].line;
    throw syntaxError('JSON', line, cause.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/, ''));
  }
}

async function parseYaml(text: string): Promise<unknown> {
  const { parseDocument } = await loadYaml();
  // PyYAML also takes yes, no, on and off for booleans. The rest of YAML 1.1 would only do harm: 14:30 is a number there.
  const wordBoolean = {
    tag: 'tag:yaml.org,2002:bool',
    default: true,
    test: /^(?:[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF)$/,
    resolve: (word: string) => /^(yes|on)$/i.test(word),
  };
  // And for PyYAML 1_000 is a number, but 1e6 is not: an exponent needs a dot before it and a sign.
  const groupedInteger = {
    tag: 'tag:yaml.org,2002:int',
    default: true,
    test: /^[-+]?[1-9]\d*_[\d_]*$/,
    resolve: (digits: string) => Number(digits.replaceAll('_', '')),
  };
  const looseExponent = {
    tag: 'tag:yaml.org,2002:float',
    default: true,
    test: /^[-+]?(?:\d+[eE][-+]?\d+|\d*\.\d*[eE]\d+)$/,
    resolve: (word: string) => word,
  };
  const document = parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    logLevel: 'error',
    customTags: (tags) => [looseExponent, ...tags, wordBoolean, groupedInteger],
  });
  const [error] = document.errors;
  if (error) {
    const cause = describeError(error).replace(/ at line \d+.*/, '');
    const advice = cause.includes('character %') ? ': put the format in quotes' : '';
    throw syntaxError('YAML', error.linePos?.[0].line, cause + advice);
  }
  return document.toJS({ mapAsMap: true, maxAliasCount: 10_000 });
}

async function parseToml(text: string): Promise<unknown> {
  const { parse, TomlError } = await import('smol-toml');
  try {
    return parse(text);
  } catch (error) {
    const line = error instanceof TomlError ? error.line : undefined;
    throw syntaxError('TOML', line, describeError(error).replace('Invalid TOML document: ', ''));
  }
}

const PARSERS: Record<DictSyntax, (text: string) => Promise<unknown>> = {
  JSON: parseJson,
  YAML: parseYaml,
  TOML: parseToml,
};

function toValue(parsed: unknown, depth: number): FieldValue {
  if (depth > MAX_NESTING) throw new UsageError('it is nested too deeply, or contains itself: flatten it');
  if (typeof parsed === 'string' || typeof parsed === 'number' || typeof parsed === 'boolean') return parsed;
  if (parsed === null || typeof parsed !== 'object') return null;
  if (parsed instanceof Date) return parsed.toISOString();
  if (Array.isArray(parsed)) return parsed.map((item) => toValue(item, depth + 1));
  const entries = parsed instanceof Map ? [...parsed] : Object.entries(parsed);
  return new Map(entries.map(([key, member]) => [String(key ?? ''), toValue(member, depth + 1)]));
}

export async function parseDictSyntax(syntax: DictSyntax, text: string): Promise<FieldValue> {
  try {
    return toValue(await PARSERS[syntax](text), 0);
  } catch (error) {
    throw error instanceof UsageError ? error : syntaxError(syntax, undefined, describeError(error));
  }
}
