import { UsageError } from '../record/problems.ts';

export type FormatStyle = '%' | '{' | '$';

export interface Placeholder {
  /** The LogRecord attribute; in `{` style with any `.attribute` or `[key]` after it. */
  readonly name: string;
  /** In `%` style the flags, width and precision (`-8`, `03`, `.5`); in `{` style what follows the colon. */
  readonly spec: string;
  /** In `%` style the type (`s`, `d`, `r`); in `{` style what follows `!`; else empty. */
  readonly conversion: string;
}

export type FormatPart = string | Placeholder;

// Groups: `escaped` is a doubled marker, and `stray` one that starts no placeholder.
const SYNTAX: Record<FormatStyle, RegExp> = {
  '%': /%(?<escaped>%)|%\((?<name>[^)]+)\)(?<spec>[#0+ -]*\d*(?:\.\d*)?)[hlL]?(?<conversion>[diouxXeEfFgGcrsa])|(?<stray>%)/g,
  '{': /(?<escaped>[{}])\k<escaped>|\{(?<name>[^{}!:]+)(?:!(?<conversion>[rsa]))?(?::(?<spec>[^{}]*))?\}|(?<stray>[{}])/g,
  $: /\$(?<escaped>\$)|\$\{(?<name>[A-Za-z_]\w*)\}|\$(?<bare>[A-Za-z_]\w*)|(?<stray>\$)/g,
};

/** The style of a format given without one, or null when it has no placeholder at all. */
export function formatStyleOf(format: string): FormatStyle | null {
  if (/%\(\w[^)]*\)/.test(format)) return '%';
  if (/\$\{\w+\}/.test(format)) return '$';
  if (/\{[A-Za-z_][^{}]*\}/.test(format)) return '{';
  return /\$[A-Za-z_]/.test(format) ? '$' : null;
}

/** Cuts a Python logging format into literal text and placeholders. */
export function splitFormat(format: string, style: FormatStyle): FormatPart[] {
  const parts: FormatPart[] = [];
  let literal = '';
  let position = 0;
  for (const match of format.matchAll(SYNTAX[style])) {
    const { escaped, stray, name, bare, spec = '', conversion = '' } = match.groups!;
    if (stray) {
      throw new UsageError(
        `the "${stray}" at column ${match.index + 1} of "${format}" is not part of a placeholder: complete it, or write ${stray}${stray}`,
      );
    }
    literal += format.slice(position, match.index) + (escaped ?? '');
    position = match.index + match[0].length;
    if (escaped) continue;
    if (literal) parts.push(literal);
    literal = '';
    parts.push({ name: (name ?? bare)!, spec, conversion });
  }
  literal += format.slice(position);
  return literal ? [...parts, literal] : parts;
}
