import { isMessageLabel, labelAt } from './labels.ts';
import { isValue, type Token } from './tokens.ts';
import { isStopWord } from './word-kinds.ts';

/** The tokens from `from` up to `to`, which follow what is already known to be header. */
export interface Part {
  readonly tokens: readonly Token[];
  readonly from: number;
  readonly to: number;
}

export const USUAL_SEPARATOR = /^(-{1,3}|:{1,3}|\|{1,2}|[-=]{0,2}>{1,3}|[;,\]]|:-|\t+|[—–│┃»›→·•：]|\ufffd)$/;

/** What the rules ask about a part. */
export class Facts {
  readonly header: readonly Token[];
  readonly own: readonly Token[];
  readonly last: Token;
  readonly next: Token | undefined;
  /** Its values, without labels. */
  readonly values: Token[] = [];
  /** Words and numbers outside brackets that only a space parts from the next value, as in a sentence. */
  readonly loose: Token[] = [];
  hasAttributeLabel = false;
  hasOwnLabel = false;

  constructor({ tokens, from, to }: Part) {
    this.header = tokens.slice(0, from);
    this.own = tokens.slice(from, to);
    this.last = tokens[to - 1]!;
    this.next = tokens[to];
    let labelled = -1;
    for (let index = from; index < to; index++) {
      const token = tokens[index]!;
      const label = index === labelled ? null : labelAt(tokens, index);
      if (label !== null && label.value < to) {
        labelled = label.value;
        if (label.isAttribute) this.hasAttributeLabel = true;
        else this.hasOwnLabel = true;
      } else if (isValue(token) && token.text !== '') {
        this.values.push(token);
        const runsOn = index < to - 1 && token.spacesAfter === 1 && tokens[index + 1]!.type !== 'mark';
        const isVague = token.kind === 'plain' || token.kind === 'resource';
        if (token.depth === 0 && runsOn && isVague && index !== labelled) this.loose.push(token);
      }
    }
  }

  /** Whether more than a single space ends it. */
  get isDelimited(): boolean {
    return !isValue(this.last) || this.last.spacesAfter > 1;
  }

  get hasLogger(): boolean {
    return this.header.some(({ type, kind }) => type === 'word' && (kind === 'logger' || kind === 'plain'));
  }

  /** Whether it ends in a separator that the header has used already, spaced the same way. */
  get repeatsSeparator(): boolean {
    const { last } = this;
    const isSpaced = (token: Token): boolean => token.spacesAfter > 0 && token.text !== '|';
    return (
      last.type === 'mark' &&
      this.header.some((token) => token.text === last.text && isSpaced(token) === isSpaced(last))
    );
  }

  /** Whether the header has its logger and has ended in a separator, so that brackets next may well open the message. */
  get followsWholeHeader(): boolean {
    const previous = this.header.at(-1);
    return this.hasLogger && previous?.type === 'mark' && (previous.spacesAfter > 0 || previous.text === ':');
  }

  get isSentence(): boolean {
    return this.loose.some(({ text }) => isStopWord(text) && !/^(in|at|from|on)$/.test(text));
  }

  /** Whether it has punctuation that belongs in a message: a quote, a path, a query, an address. */
  get isLittered(): boolean {
    return this.own.some((token, index) => {
      if (token.depth > 0) return false;
      if (token.kind === 'resource') return !this.repeatsSeparator || this.values.length > 1;
      if (token.type !== 'mark') return false;
      const previous = this.own[index - 1] ?? this.header.at(-1);
      if (token.text === '/' && previous?.spacesAfter === 1 && token.spacesAfter === 0) return true;
      if (
        this.header.some(({ text }) => text === token.text) ||
        (this.header.length === 0 && this.own[0]!.text === token.text)
      )
        return false;
      if (USUAL_SEPARATOR.test(token.text) || token.text === 'L') return false;
      if (token.text === '=' && token === this.last) return !isMessageLabel(previous);
      if (token.text === '=') return !this.hasAttributeLabel && !isMessageLabel(previous) && !this.repeatsSeparator;
      const joinsValues = previous?.spacesAfter === 0 && token.spacesAfter === 0 && token !== this.last;
      return !(token.spacesAfter > 0 || (joinsValues && /^[/@#.]$/.test(token.text))) || /^["'?!]/.test(token.text);
    });
  }

  has(test: (token: Token) => boolean): boolean {
    return this.values.some(test);
  }
}
