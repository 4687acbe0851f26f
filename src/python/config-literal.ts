import { MAX_NESTING } from '../record/limits.ts';
import type { Fields, FieldValue } from '../record/log-record.ts';
import { UsageError } from '../record/problems.ts';
import { qualifyIniName, resolveExternal } from './python-names.ts';
import { unescapeLiteral } from './python-text.ts';

const TOKEN =
  /\s+|#[^\n]*|(?<token>[rRuU]?(?:'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*")|0[xob][\da-fA-F_]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_][\w.]*|\*\*|<<|\/\/|\S)/gs;
const STRING = /^[rRuU]?['"]./s;
const KEYWORDS = new Map<string, FieldValue>([
  ['None', null],
  ['True', true],
  ['False', false],
]);

/** Arithmetic is allowed because sizes are written `10 * 1024 * 1024`. */
const OPERATORS = new Map<string, readonly [precedence: number, apply: (a: number, b: number) => number]>([
  ['<<', [1, (a, b) => a * 2 ** b]],
  ['+', [2, (a, b) => a + b]],
  ['-', [2, (a, b) => a - b]],
  ['*', [3, (a, b) => a * b]],
  ['/', [3, (a, b) => a / b]],
  ['//', [3, (a, b) => Math.floor(a / b)]],
  ['**', [4, (a, b) => a ** b]],
]);

/** Reads a Python literal without running anything. Tuples become arrays, and `sys.stdout` becomes `ext://sys.stdout`. */
export function parsePythonLiteral(source: string): FieldValue {
  const reader = new LiteralReader([...source.matchAll(TOKEN)].flatMap((match) => match.groups!.token ?? []));
  return reader.tupleUpTo(undefined);
}

function stringValue(token: string): string {
  const body = token.slice(token.search(/['"]/) + 1, -1);
  return /^r/i.test(token) ? body : unescapeLiteral(body);
}

class LiteralReader {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  /** Without a comma, parentheses only group. */
  tupleUpTo(closer: string | undefined): FieldValue {
    const items = this.itemsUpTo(closer, () => this.expression());
    return items.length === 1 && this.tokens[this.position - 2] !== ',' ? items[0]! : items;
  }

  private get next(): string | undefined {
    return this.tokens[this.position];
  }

  private take(token: string | undefined): boolean {
    if (this.next !== token) return false;
    this.position++;
    return true;
  }

  private unexpected(): never {
    const found = this.next === undefined ? 'it ends too soon' : `it has an unexpected ${this.next}`;
    throw new UsageError(`${found}: write a Python literal, such as ('app.log', 'a')`);
  }

  private itemsUpTo<Item>(closer: string | undefined, readItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(readItem());
      if (!this.take(',') && this.next !== closer) this.unexpected();
    }
    return items;
  }

  private expression(leastPrecedence = 0): FieldValue {
    if (++this.depth > MAX_NESTING) throw new UsageError('it is nested too deeply: write a plain literal');
    let left = this.operand();
    for (
      let symbol = this.next ?? '';
      (OPERATORS.get(symbol)?.[0] ?? -1) >= leastPrecedence;
      symbol = this.next ?? ''
    ) {
      const [precedence, apply] = OPERATORS.get(symbol)!;
      this.position++;
      const right = this.expression(symbol === '**' ? precedence : precedence + 1);
      if (typeof left === 'number' && typeof right === 'number') left = apply(left, right);
      else if (symbol === '+' && typeof left === 'string' && typeof right === 'string') left += right;
      else throw new UsageError(`its ${symbol} needs a number on each side: write the value itself`);
    }
    this.depth--;
    return left;
  }

  private operand(): FieldValue {
    if (this.take('(')) return this.tupleUpTo(')');
    if (this.take('[')) return this.itemsUpTo(']', () => this.expression());
    if (this.take('{')) return this.dictionary();
    if (this.take('-')) {
      const value = this.expression(OPERATORS.get('**')![0]);
      return typeof value === 'number' ? -value : this.unexpected();
    }
    const token = this.next ?? '';
    if (STRING.test(token)) {
      let text = '';
      while (STRING.test(this.next ?? '')) text += stringValue(this.tokens[this.position++]!);
      return text;
    }
    if (!/^(\w|\.\d)/.test(token)) this.unexpected();
    this.position++;
    return /^[\d.]/.test(token) ? Number(token.replaceAll('_', '')) : this.named(token);
  }

  private named(name: string): FieldValue {
    if (this.next === '(' || this.next === '[') {
      throw new UsageError(`${name}${this.next}… is code, and logview reads only literals: write the value itself`);
    }
    if (KEYWORDS.has(name)) return KEYWORDS.get(name) ?? null;
    const qualified = qualifyIniName(name);
    return resolveExternal(qualified) ?? `ext://${name.includes('.') ? qualified : name}`;
  }

  private dictionary(): Fields {
    return new Map(
      this.itemsUpTo('}', (): [string, FieldValue] => {
        const key = String(this.expression());
        return this.take(':') ? [key, this.expression()] : this.unexpected();
      }),
    );
  }
}
