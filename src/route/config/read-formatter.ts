import { isatty } from 'node:tty';
import { type FormatStyle, formatStyleOf, splitFormat } from '../../python/format-string.ts';
import { COLOR_CODES, createColorFormatter, DEFAULT_LOG_COLORS } from '../../python/logging/color-formatter.ts';
import {
  compileTemplate,
  type Formatter,
  type FormatterOptions,
  type ReaderOptions,
  withTraces,
} from '../../python/logging/formatter.ts';
import { createJsonFormatter } from '../../python/logging/json-formatter.ts';
import { UsageError } from '../../record/problems.ts';
import { DEFAULT_FORMAT, type EntryFormat, lineFormat } from '../handlers/handler.ts';
import { classNameIn, lookUpClass } from './class-name.ts';
import type { ConfigNode } from './config-node.ts';

/** A keyword argument. Python passes a class its own arguments only when it is given as `()`. */
type Argument = (name: string) => ConfigNode | undefined;

interface FormatterClass {
  readonly ownArguments: readonly string[];
  build(node: ConfigNode, argument: Argument): EntryFormat;
}

const COMMON_KEYS = ['format', 'datefmt', 'style', 'validate', 'defaults', 'class'];
const STYLES: readonly FormatStyle[] = ['%', '{', '$'];
const PLACEHOLDERS: Record<FormatStyle, string> = { '%': '%($1)s', '{': '{$1}', $: '$${$1}' };

function formatNode(node: ConfigNode): ConfigNode {
  return node.get('fmt').isAbsent || node.get('()').isAbsent ? node.get('format') : node.get('fmt');
}

/** `fallback` is the class's default format, with attributes in angle brackets. */
function readOptions(
  node: ConfigNode,
  argument: Argument,
  fallback: string,
  format = formatNode(node),
): FormatterOptions {
  const style = node.get('style').given?.choice(STYLES, 'a style') ?? '%';
  const text = format.given?.text() || fallback.replace(/<(\w+)>/g, PLACEHOLDERS[style]);
  const hasPlaceholder = at(format, () => splitFormat(text, style)).some((part) => typeof part !== 'string');
  if (!hasPlaceholder && (node.get('validate').given?.flag() ?? true)) {
    const likely = formatStyleOf(text);
    const advice = likely
      ? `set style to "${likely}"`
      : `add one such as ${'message'.replace(/(.+)/, PLACEHOLDERS[style])}`;
    format.fail(`${format.quoted} has no placeholder in ${style} style: ${advice}`);
  }
  return { ...readTimeOptions(node, argument), format: text, style };
}

function readTimeOptions(node: ConfigNode, argument: Argument): ReaderOptions {
  const properties = argument('.');
  const converter = properties?.get('converter').given;
  const converters = ['ext://time.gmtime', 'ext://time.localtime'];
  const msecFormat = properties?.get('default_msec_format');
  return {
    datefmt: (properties?.get('datefmt').given ?? node.get('datefmt').given)?.text(),
    defaults: node.get('defaults').fields(),
    utc: converter?.choice(converters, 'a converter that logview knows', String(converter.value)) === converters[0],
    defaultTimeFormat: properties?.get('default_time_format').given?.text(),
    defaultMsecFormat: msecFormat?.value === null ? null : msecFormat?.given?.text(),
  };
}

/** Gives a complaint about a format string the file and the key. */
function at<Result>(node: ConfigNode, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    if (error instanceof UsageError) node.fail(error.message);
    throw error;
  }
}

const PLAIN: FormatterClass = {
  ownArguments: [],
  build(node, argument) {
    const options = readOptions(node, argument, '<message>');
    return lineFormat(at(formatNode(node), () => withTraces(compileTemplate(options))));
  },
};

function jsonFieldNames(node: ConfigNode, argument: Argument): string[] {
  const format = formatNode(node);
  if (Array.isArray(format.value)) return format.items().map((item) => item.text());
  if (node.get('style').value === ',') return format.text().match(/[^,\s]+/g) ?? [];
  // The library only picks the names out, so `%(name)` needs no type after it.
  const isPercentStyle = (node.get('style').value ?? '%') === '%' && typeof format.value === 'string';
  const names = isPercentStyle ? format.text().match(/(?<=%\()[^)]+(?=\))/g) : null;
  if (names) return names;
  const options = readOptions(node, argument, '<message>');
  return splitFormat(options.format, options.style).flatMap((part) => (typeof part === 'string' ? [] : part.name));
}

const JSON_LINES: FormatterClass = {
  ownArguments: 'prefix rename_fields static_fields reserved_attrs timestamp json_indent json_ensure_ascii'.split(' '),
  build(node, argument) {
    const timestamp = argument('timestamp');
    const format = createJsonFormatter({
      ...readTimeOptions(node, argument),
      required: jsonFieldNames(node, argument),
      prefix: argument('prefix')?.text() ?? '',
      renames: new Map(
        argument('rename_fields')
          ?.members()
          .map((member) => [member.key, member.text()]),
      ),
      staticFields: argument('static_fields')?.fields() ?? new Map(),
      reserved: argument('reserved_attrs')
        ?.items()
        .map((item) => item.text()),
      timestampKey: timestamp?.value ? (timestamp.value === true ? 'timestamp' : timestamp.text()) : null,
      indent: argument('json_indent')?.number() ?? null,
      asciiOnly: argument('json_ensure_ascii')?.flag() ?? true,
    });
    // Late lines become an object of their own: appended bare, they would break the file.
    return (entry) => format(entry.record);
  },
};

function readColors(node: ConfigNode): Map<string, string[]> {
  const names = [...COLOR_CODES.keys()].filter((name) => !/\d/.test(name));
  return new Map(
    node.members().map((level) => {
      const colors = level.text().split(',').filter(Boolean);
      for (const color of colors) if (!COLOR_CODES.has(color)) level.choice(names, 'a colour', color);
      return [level.key, colors];
    }),
  );
}

function usesColor(argument: Argument): boolean {
  if (argument('force_color')?.flag() || 'FORCE_COLOR' in process.env) return true;
  if (argument('no_color')?.flag() || 'NO_COLOR' in process.env) return false;
  const stream = argument('stream');
  return !stream || isatty(String(stream.value).includes('stdout') ? 1 : 2);
}

function colored(node: ConfigNode, argument: Argument, format: ConfigNode): Formatter {
  const options = readOptions(node, argument, '<log_color><levelname>:<name>:<message>', format);
  const primary = argument('log_colors');
  const secondary = argument('secondary_log_colors')?.members() ?? [];
  const palettes = new Map([
    ['log_color', primary ? readColors(primary) : DEFAULT_LOG_COLORS],
    ...secondary.map((colors) => [`${colors.key}_log_color`, readColors(colors)] as const),
  ]);
  const colors = { palettes, reset: argument('reset')?.flag() ?? true, enabled: usesColor(argument) };
  return at(format, () => createColorFormatter(options, colors));
}

const COLORED: FormatterClass = {
  ownArguments: ['log_colors', 'secondary_log_colors', 'reset', 'stream', 'no_color', 'force_color'],
  build: (node, argument) => lineFormat(colored(node, argument, formatNode(node))),
};

const COLORED_BY_LEVEL: FormatterClass = {
  ownArguments: COLORED.ownArguments,
  build(node, argument) {
    const formats = formatNode(node).members();
    const byLevel = new Map(formats.map((format) => [format.key, lineFormat(colored(node, argument, format))]));
    return (entry) => (byLevel.get(entry.record.level ?? 'INFO') ?? DEFAULT_FORMAT)(entry);
  },
};

const FORMATTER_CLASSES = new Map<string, FormatterClass>([
  ['logging.Formatter', PLAIN],
  ['pythonjsonlogger.jsonlogger.JsonFormatter', JSON_LINES],
  ['pythonjsonlogger.json.JsonFormatter', JSON_LINES],
  ['colorlog.ColoredFormatter', COLORED],
  ['colorlog.formatter.ColoredFormatter', COLORED],
  ['colorlog.TTYColoredFormatter', COLORED],
  ['colorlog.LevelFormatter', COLORED_BY_LEVEL],
]);

/** The format of a class that we do not know, if `logging.Formatter` can use it and the message is not lost by it. */
function plainFormatOf(node: ConfigNode): EntryFormat | null {
  try {
    const argument: Argument = (name) => node.get(name).given;
    const { format, style } = readOptions(node, argument, '');
    const hasMessage = splitFormat(format, style).some((part) => typeof part !== 'string' && part.name === 'message');
    return hasMessage ? PLAIN.build(node, argument) : null;
  } catch (error) {
    if (error instanceof UsageError) return null;
    throw error;
  }
}

/** One entry of `formatters`. */
export function readFormatter(node: ConfigNode): EntryFormat {
  const factory = node.get('()').given;
  const named = factory ?? node.get('class').given;
  const standIn = named && !FORMATTER_CLASSES.has(classNameIn(named)) ? plainFormatOf(node) : null;
  const instead = standIn ? 'logging.Formatter fills in its format instead' : 'the default formatter is used instead';
  const kind = named ? lookUpClass(named, FORMATTER_CLASSES, instead) : PLAIN;
  if (!kind) return standIn ?? DEFAULT_FORMAT;
  const factoryKeys = ['()', '.', 'fmt', ...kind.ownArguments];
  node.expectOnly([...COMMON_KEYS, ...factoryKeys], 'this formatter');
  for (const key of factory ? [] : factoryKeys) {
    node.get(key).given?.warn('Python ignores it unless the class is given under "()", and so does logview');
  }
  return kind.build(node, (name) => factory && node.get(name).given);
}
