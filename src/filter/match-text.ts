import { isUtf8 } from 'node:buffer';
import { sourceOf } from '../record/batch.ts';
import type { FieldValue, LogRecord } from '../record/log-record.ts';
import { valueToText } from '../record/record-json.ts';
import { textOf } from '../record/text-of.ts';
import { BoundedSearch, type SearchLimit } from './regex/bounded-search.ts';
import type { SearchBlock, TermMatcher } from './search-block.ts';
import { bytePattern, textPattern } from './text-pattern.ts';

const MISSED = 0;
const FOUND = 1;
/** The bytes cannot settle it: the record has to be decoded. */
const UNSURE = 2;

const MAY_BE_ESCAPED = /[^\w .,:;!?@#$%^*|~()[\]{}-]/;
const REST_OF_JSON_KEY = /[\w@.]*" ?:/y;

function fieldLines(key: string, value: FieldValue): string {
  if (value instanceof Map) return [...value].map(([name, member]) => fieldLines(`${key}.${name}`, member)).join('\n');
  if (Array.isArray(value)) return value.map((item) => fieldLines(key, item)).join('\n');
  return `${key}=${valueToText(value)}`;
}

/** All that a decoded record says, one part a line. */
function searchableText({ level, logger, message, exception, fields }: LogRecord): string {
  const parts = [message, exception, logger, level, ...[...fields].map(([key, value]) => fieldLines(key, value))];
  return parts.filter((part) => part !== null).join('\n');
}

function recordText({ batch }: SearchBlock, index: number): string {
  return textOf(batch.bytes, batch.starts[index]!, batch.starts[index + 1]!, sourceOf(batch, index).encoding);
}

/** Marks each record that holds `character`. */
function markUnsure(block: SearchBlock, character: string, verdicts: Uint8Array): void {
  const { latin1, batch } = block;
  const base = batch.starts[0]!;
  let index = 0;
  for (let at = latin1.indexOf(character); at >= 0; at = latin1.indexOf(character, batch.starts[index + 1]! - base)) {
    while (batch.starts[index + 1]! - base <= at) index++;
    verdicts[index] = UNSURE;
  }
}

function markFound(block: SearchBlock, pattern: RegExp, verdicts: Uint8Array): void {
  const { latin1, batch } = block;
  const base = batch.starts[0]!;
  let index = 0;
  for (pattern.lastIndex = 0; pattern.test(latin1); pattern.lastIndex = batch.starts[index + 1]! - base) {
    while (batch.starts[index + 1]! - base < pattern.lastIndex) index++;
    // Keys such as "time" and "exception" stand in every JSON line, and are not what the record says.
    REST_OF_JSON_KEY.lastIndex = pattern.lastIndex;
    verdicts[index] = block.isJson(index) && REST_OF_JSON_KEY.test(latin1) ? UNSURE : FOUND;
  }
}

/** Searches the whole block's bytes at once, and decodes only records whose bytes spell the text another way. */
export function matchText(text: string): TermMatcher {
  if (text === '') return () => {};
  const [inBytes, inText] = [bytePattern(text), textPattern(text)];
  const isAscii = Buffer.byteLength(text) === text.length;
  const disguises = ['\x1b', ...(MAY_BE_ESCAPED.test(text) ? ['\\'] : []), ...(text.includes('=') ? ['{'] : [])];
  const inDecoded = (block: SearchBlock, index: number): boolean =>
    inText.test(searchableText(block.decode(index))) || (!block.isJson(index) && inText.test(recordText(block, index)));
  return (block, mask) => {
    const { bytes, starts, count, sources } = block.batch;
    const verdicts = new Uint8Array(count);
    const bytesTell =
      isAscii || (sources.every((source) => !source.encoding) && isUtf8(bytes.subarray(starts[0], starts[count])));
    if (bytesTell) for (const character of disguises) markUnsure(block, character, verdicts);
    else verdicts.fill(UNSURE);
    markFound(block, inBytes, verdicts);
    for (let index = 0; index < count; index++) {
      const verdict = verdicts[index];
      if (verdict === MISSED || (verdict === UNSURE && mask[index] && !inDecoded(block, index))) mask[index] = 0;
    }
  };
}

export function matchRegex(pattern: RegExp, limit: SearchLimit): TermMatcher {
  const search = new BoundedSearch(pattern, limit);
  // `^` and `$` should also hold at the ends of the message, which only decoding finds.
  const isAnchored = /(?<![[\\])\^|(?<!\\)\$/.test(pattern.source);
  return (block, mask) => {
    const decoded = (index: number): string => searchableText(block.decode(index));
    const asked: number[] = [];
    for (let index = 0; index < block.batch.count; index++) if (mask[index]) asked.push(index);
    const texts = asked.map((index) =>
      block.isJson(index) ? decoded(index) : recordText(block, index).replace(/\r?\n$/, ''),
    );
    const found = search.test(texts);
    const again = asked.filter((index, turn) => {
      mask[index] = Number(found[turn]);
      return !found[turn] && !block.isJson(index) && (isAnchored || /[\x1b\\]/.test(texts[turn]!));
    });
    for (const [turn, isFound] of search.test(again.map(decoded)).entries()) mask[again[turn]!] = Number(isFound);
  };
}
