import { extname } from 'node:path';
import type { Fields, FieldValue } from '../../record/log-record.ts';
import { UsageError } from '../../record/problems.ts';
import { textOf } from '../../record/text-of.ts';
import type { ConfigDocument } from './config-node.ts';
import { type DictSyntax, parseDictSyntax } from './dict-syntaxes.ts';
import { iniDocument } from './ini-document.ts';

const SECTIONS = ['handlers', 'loggers', 'root', 'formatters'];

function decode(bytes: Buffer): string {
  // A configuration starts with ASCII, so UTF-16 shows by its zero bytes even without a byte-order mark.
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  const text = textOf(bytes, 0, bytes.length, isLittle ? 'utf-16le' : isBig ? 'utf-16be' : undefined);
  return text.replace(/^\ufeff+/, '').replace(/\r+\n|\r/g, '\n');
}

/** The content decides; the extension only settles what the content leaves open. */
function syntaxOf(text: string, extension: string): DictSyntax | 'INI' {
  const first = /^[ \t]*([^#;\s].*)/m.exec(text)?.[1] ?? '';
  if (/^(\{|\/[/*])/.test(first)) return /^\.ya?ml$/.test(extension) ? 'YAML' : 'JSON';
  if (!/^(\[|[\w."'-]+\s*=)/.test(first)) return 'YAML';
  if (/^[ \t]*\[(logger_root\]|loggers\]\s+keys\b)/m.test(text)) return 'INI';
  if (/^[ \t]*(\w+\.)*version[ \t]*=[ \t]*1\b/m.test(text)) return 'TOML';
  if (extension === '.json') return 'JSON';
  return /^\.(ini|cfg|conf)$/.test(extension) ? 'INI' : 'TOML';
}

/** The dictConfig within a larger file, such as under `[tool.logging]`: the outermost mapping that looks like one. */
function findDictConfig(top: Fields): { path: string[]; root: Fields } {
  const candidates = [{ path: [] as string[], root: top }];
  for (const { path, root } of candidates) {
    for (const [key, member] of root)
      if (member instanceof Map) candidates.push({ path: [...path, key], root: member });
  }
  const hasSection = ({ root }: { root: Fields }): boolean => SECTIONS.some((key) => root.get(key) instanceof Map);
  return (
    candidates.find((candidate) => candidate.root.has('version') && hasSection(candidate)) ??
    candidates.find(hasSection) ??
    candidates.find(({ path }) => path.at(-1)?.toLowerCase() === 'logging') ??
    candidates[0]!
  );
}

function dictDocument(file: string, top: FieldValue): ConfigDocument {
  if (!(top instanceof Map)) {
    throw new UsageError(
      'it holds no logging configuration: give a dictConfig as JSON, YAML or TOML, or a fileConfig INI',
    );
  }
  const { path: prefix, root } = findDictConfig(top);
  return { file, root, isIni: false, locate: (path) => [...prefix, ...path].map((key) => key || '""').join('.') };
}

/** Reads a configuration file's bytes, in whichever syntax and encoding they are. */
export async function parseConfigDocument(file: string, bytes: Buffer): Promise<ConfigDocument> {
  try {
    const extension = extname(file).toLowerCase();
    if (extension === '.py')
      throw new UsageError('logview runs no Python: save the dictionary with json.dump and give that');
    const text = decode(bytes);
    const syntax = syntaxOf(text, extension);
    return syntax === 'INI' ? iniDocument(file, text) : dictDocument(file, await parseDictSyntax(syntax, text));
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${file}: ${error.message}`) : error;
  }
}
