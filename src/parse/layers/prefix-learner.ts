import { isValue, type Token } from '../infer/token.ts';
import { tokenize } from '../infer/tokenize.ts';
import { isCapitalised, soundsLikeProse } from '../infer/word-kinds.ts';
import type { LayoutMatcher } from '../layout/layout-matcher.ts';
import { escapeRegExp, prefixOfTraceback } from '../traces/repeated-header.ts';
import { FRAME, GO_HEADER, PYTHON_FRAME } from '../traces/trace-lines.ts';
import type { Prefix } from './prefix.ts';

const MAX_PREFIX_LENGTH = 200;
const MAX_SUSPECTS = 16;
const NAME = String.raw`[\w./@$-]`;
const LEVEL_KEY = /"(?:level|levelname|severity|lvl|log\.level)": ?["\d]/;
const MESSAGE_KEY = /"(?:msg|message|event)": ?"/;
const TIME_KEY = /"(?:time|timestamp|@timestamp|ts|asctime)": ?["\d]/;

/** Text before something that a program writes at the start of a line, and nowhere else. */
interface Sighting {
  readonly prefix: string;
  /** Whether this line alone shows it. If not, most of the source's lines must. */
  readonly isSure: boolean;
}

function sightRecord(text: string): Sighting | null {
  const logfmtAt = text.search(/(?<= )(?:time|ts|level)=\S.* msg=/);
  if (logfmtAt > 0 && !text.slice(0, logfmtAt).includes('=')) return { prefix: text.slice(0, logfmtAt), isSure: false };
  const at = text.indexOf('{"');
  if (at < 1 || !text.endsWith('}') || !LEVEL_KEY.test(text) || !MESSAGE_KEY.test(text)) return null;
  return { prefix: text.slice(0, at), isSure: TIME_KEY.test(text) };
}

function sightFrame(text: string): Sighting | null {
  const at = text.search(/(?: {4}|\t)at \S|goroutine \d/);
  const isFrame = at > 0 && (FRAME.test(text.slice(at)) || GO_HEADER.test(text.slice(at)));
  return isFrame ? { prefix: text.slice(0, at), isSure: true } : null;
}

function timePattern(time: string): string {
  return time.replace(/\d+|[A-Za-z]+|[+-](?=[\d:]+$)| +|./g, (piece, at: number) => {
    if (/^\d/.test(piece)) return String.raw`\d+`;
    if (/^[A-Za-z]{2}/.test(piece)) return '[A-Za-z]+';
    return piece[0] === ' '
      ? ' +'
      : /[+-]/.test(piece) && time.slice(0, at).includes(':')
        ? '[+-]'
        : escapeRegExp(piece);
  });
}

/** The pattern of all prefixes like this one: any time for its time, and any writer's name for each name. */
function patternOf(prefix: string, time: Token | undefined): { source: string; names: string[] } {
  const names: string[] = [];
  let clocks = 0;
  const [before, after] = time ? [prefix.slice(0, time.start), prefix.slice(time.end)] : [prefix, ''];
  // With no mark, time or odd name, any words would fit, so only these do.
  const isLiteral = /^[A-Za-z_ ]*$/.test(before + after);
  const general = (text: string): string =>
    text.replace(new RegExp(String.raw`([\w/@]${NAME}*)| +|.`, 'g'), (piece, name?: string) => {
      if (name === undefined) return piece[0] === ' ' ? ' +' : escapeRegExp(piece);
      // A fraction is a clock, and names no writer.
      if (/^\d+\.\d{3,}$/.test(name)) return String.raw`(?<elapsed${clocks++ || ''}>\d+\.\d+)`;
      const group = `writer${names.length + 1 > 1 ? names.length + 1 : ''}`;
      names.push(group);
      const look = /^\d+$/.test(name)
        ? String.raw`\d+`
        : /\d/.test(name) && !/[[(|]/.test(prefix)
          ? `(?=${NAME}*[\\d-])${NAME}+`
          : `${NAME}+`;
      return `(?<${group}>${isLiteral && !time ? name : look})`;
    });
  const source = general(before) + (time ? `(?<time>${timePattern(time.text)})` : '') + general(after);
  // Only the last space is the prefix's: any more are the line's own indent.
  return { source: `^${source.replace(/ \+$/, '(?: |$)')}`, names };
}

/** Learns prefixes that no table lists, from lines whose real start is evident: tracebacks, frames and JSON records. */
export class PrefixLearner {
  /** Patterns that have stood before the first line of a traceback. */
  private readonly beforeTraceback = new Map<string, Prefix>();
  private readonly sightings = new Map<string, number>();

  constructor(private readonly matcher: LayoutMatcher) {}

  /** The prefix that this line proves, if any. `text` has a character for each byte. */
  observe(text: string, linesSoFar: number): Prefix | null {
    for (const [source, prefix] of this.beforeTraceback) {
      const length = prefix.patterns[0]!.exec(text)?.[0].length ?? 0;
      if (length > 0 && PYTHON_FRAME.test(text.slice(length)) && this.beforeTraceback.delete(source)) return prefix;
    }
    const tracebackPrefix = prefixOfTraceback(text);
    const sighting =
      tracebackPrefix === null ? (sightRecord(text) ?? sightFrame(text)) : { prefix: tracebackPrefix, isSure: false };
    const prefix = sighting && this.generalise(sighting.prefix, tracebackPrefix === null);
    if (!prefix) return null;
    const { source } = prefix.patterns[0]!;
    for (const suspects of [this.beforeTraceback, this.sightings]) if (suspects.size >= MAX_SUSPECTS) suspects.clear();
    if (tracebackPrefix !== null) this.beforeTraceback.set(source, prefix);
    else this.sightings.set(source, (this.sightings.get(source) ?? 0) + 1);
    const count = this.sightings.get(source) ?? 0;
    return sighting.isSure || (count > 1 && count * 2 > linesSoFar) ? prefix : null;
  }

  get awaitsFrame(): boolean {
    return this.beforeTraceback.size > 0;
  }

  /** Null for text that is a record's own header, or the start of a sentence. */
  private generalise(text: string, mayBeSentence: boolean): Prefix | null {
    if (text.length > MAX_PREFIX_LENGTH || !/^[^\s{"'].*/.test(text) || !/\w/.test(text)) return null;
    const { matcher } = this;
    const tokens = tokenize(matcher, Buffer.from(text, 'latin1'), 0, text.length);
    const hasLevel = (text.match(/[A-Za-z]{3,}/g) ?? []).some(
      (word) => matcher.levelNames.numberOf(word) !== null && !/^(log|config|err)$/.test(word),
    );
    const isProse = (token: Token): boolean =>
      isValue(token) && token.depth === 0 && (isCapitalised(token.text) || soundsLikeProse(token.text));
    if (hasLevel || (mayBeSentence && tokens.some(isProse))) return null;
    const { source, names } = patternOf(
      text,
      tokens.find(({ type }) => type === 'time'),
    );
    return { name: `a prefix like "${text.trim()}"`, patterns: [new RegExp(source)], writer: names, spills: true };
  }
}
