import { isMessageLabel } from './labels.ts';
import { Facts, type Part, USUAL_SEPARATOR } from './part-facts.ts';
import { canCutAfter, type Token } from './tokens.ts';
import {
  isCapitalised,
  isCommand,
  isStopWord,
  neverOpensSentence,
  soundsLikeFunction,
  soundsLikeIdentifier,
  soundsLikeModule,
  soundsLikeProse,
} from './word-kinds.ts';

/** How much a stretch of a line looks like a part of its header rather than the start of its message. */
export enum Look {
  Never,
  /** Only if the source's earlier lines say so. */
  Doubtful,
  /** Unless the source's earlier lines say otherwise. */
  Likely,
  Certain,
}

export const NO_BREAK_SPACE = '\u00a0';

function judgeSeparator({ header, own, last, next, repeatsSeparator }: Facts): Look {
  const previous = header.at(-1);
  if (previous === undefined) return Look.Never;
  if (/^["']$/.test(last.text)) return header.some(({ text }) => text === last.text) ? Look.Likely : Look.Never;
  const isAttached = previous.spacesAfter === 0;
  if (previous.text === NO_BREAK_SPACE || last.text === NO_BREAK_SPACE) return Look.Likely;
  if (previous.type === 'mark' || own.length > 1) {
    if (last.text[0] === '\t' || /^["']$/.test(previous.text)) return Look.Likely;
    return last.spacesAfter > 0 ? Look.Doubtful : Look.Never;
  }
  if (isAttached || repeatsSeparator) return Look.Certain;
  if (last.spacesAfter === 0 && next !== undefined) return /^[|:\t]/.test(last.text) ? Look.Likely : Look.Never;
  return USUAL_SEPARATOR.test(last.text) ? Look.Likely : Look.Doubtful;
}

/** A part with the line's level or time in it. What stands before either is header, unless it reads as a sentence. */
function judgeAnchor(facts: Facts, anchor: Token): Look {
  const { header, own, loose } = facts;
  const before = own.slice(0, own.indexOf(anchor));
  const looseBefore = loose.filter((token) => before.includes(token));
  const wordsBefore = facts.values.filter(
    (token) => before.includes(token) && token.kind === 'plain' && token.depth === 0,
  );
  const isFenced = anchor.depth > 0 || (facts.isDelimited && (before.at(-1) ?? header.at(-1))?.type === 'mark');
  const isSecondAnchor = header.some(({ type }) => type === 'level' || type === 'time');
  if (looseBefore.length > 3 || looseBefore.some(({ text }) => isStopWord(text))) return Look.Never;
  if (anchor.type === 'time' && isSecondAnchor && facts.has(({ kind }) => kind === 'resource')) return Look.Never;
  if (looseBefore.some(({ text }) => soundsLikeProse(text) || isCapitalised(text)) && !isFenced) {
    return looseBefore.length === 1 && anchor.spacesAfter > 1 ? Look.Likely : Look.Doubtful;
  }
  if (looseBefore.length > 1 && !isSecondAnchor && !isFenced) return Look.Doubtful;
  // A record whose message comes first.
  if (looseBefore.length > 0 && facts.next === undefined && !isSecondAnchor && facts.last.spacesAfter === 0)
    return Look.Never;
  const isPlain = wordsBefore.length === 0;
  if (anchor.type === 'time') {
    if (anchor.form === 'full') return isPlain || isFenced ? Look.Certain : Look.Likely;
    if (anchor.form === 'clock' && isPlain && (anchor.depth > 0 || /[.,]\d/.test(anchor.text))) return Look.Certain;
    if (anchor.form === 'epoch' && !anchor.text.includes('.') && !facts.isDelimited) return Look.Doubtful;
    return anchor.form !== 'partial' || isFenced || isSecondAnchor || facts.isDelimited ? Look.Likely : Look.Doubtful;
  }
  if (/^[A-Z][A-Z\d_]+$|^Level /.test(anchor.text)) {
    // After a separator and before a mere space, it may as well be the first word of a message.
    const mayOpenMessage =
      anchor === facts.last && before.length === 0 && header.length > 1 && header.at(-1)!.type === 'mark';
    if (isFenced || anchor.spacesAfter > 1)
      return looseBefore.length < 2 || anchor.spacesAfter > 1 ? Look.Certain : Look.Likely;
    return isPlain && !mayOpenMessage ? Look.Certain : Look.Likely;
  }
  if (anchor.depth > 0 || (isFenced && isPlain)) return looseBefore.length === 0 ? Look.Certain : Look.Likely;
  if (facts.isDelimited) return looseBefore.length === 0 || isSecondAnchor ? Look.Likely : Look.Doubtful;
  return isPlain && !isCapitalised(anchor.text) ? Look.Likely : Look.Doubtful;
}

/** A part with a file, a thread or a process in it. */
function judgeOrigin(facts: Facts): Look {
  const { loose, values, isDelimited } = facts;
  const hasVerb = facts.has(
    ({ text, depth }) =>
      depth === 0 && soundsLikeProse(text) && !isStopWord(text) && (loose.length > 0 || !facts.repeatsSeparator),
  );
  if (hasVerb || loose.some(({ text }) => isCapitalised(text))) return Look.Never;
  const isBareFile = values.every(({ type, kind }) => type === 'word' && kind !== 'thread' && kind !== 'process');
  if (isBareFile && !isDelimited && (loose.length > 0 || /ed$/.test(facts.next?.text ?? ''))) return Look.Doubtful;
  if (loose.length > 0) return Look.Likely;
  return isBareFile && !facts.repeatsSeparator && facts.last.type !== 'close' ? Look.Likely : Look.Certain;
}

function judgeDottedName(facts: Facts): Look {
  const { loose, isDelimited, header } = facts;
  if (loose.some(({ text }) => !isStopWord(text))) {
    const isProse = loose.length > 1 || loose.some(({ text }) => isCapitalised(text) || soundsLikeProse(text));
    return isDelimited && !isProse ? Look.Likely : Look.Doubtful;
  }
  const isCall = facts.own[1]?.text === '(' && facts.own.some(({ text }) => text === ',');
  if (isCall) return Look.Doubtful;
  if (header.some(({ kind }) => kind === 'logger')) {
    return facts.repeatsSeparator || (facts.last.type === 'close' && !facts.followsWholeHeader)
      ? Look.Likely
      : Look.Doubtful;
  }
  if (isDelimited) return facts.hasLogger && !facts.repeatsSeparator ? Look.Likely : Look.Certain;
  // A header that has used separators would not end its logger with a mere space.
  const previous = header.at(-1);
  return loose.length > 0 || (previous?.type === 'mark' && facts.hasLogger) ? Look.Doubtful : Look.Likely;
}

function judgeNumber(facts: Facts): Look {
  const { last, next, header, values } = facts;
  const isProgress =
    facts.own.some(({ text }) => text === '/' || text === '%') && values.every(({ text }) => text.length < 5);
  const isDuration = last.text === ')' && facts.hasLogger && values.at(-1)!.text.includes('.');
  if (isProgress || isDuration || (last.type === 'close' && facts.followsWholeHeader)) return Look.Doubtful;
  if (facts.isDelimited) return Look.Likely;
  const digits = values.at(-1)!.text;
  const previous = facts.own.at(-2) ?? header.at(-1);
  if (previous?.text === 'L') return Look.Likely;
  // Where colons part everything, as in `INFO:root:200 OK`, one would end a line number too.
  if (header[0]?.type === 'level' && header[1]?.text === ':' && header.length === 4 && header[2]!.kind !== 'file')
    return Look.Doubtful;
  if (
    digits.length >= 10 ||
    (previous?.spacesAfter === 0 && previous.type === 'mark' && header.some(({ type }) => type === 'word'))
  )
    return Look.Likely;
  const countsSomething = next?.kind === 'plain' && /^[a-z]+s$|^(of|ms|[kKMG]i?B|OK|new|more)$/.test(next.text);
  const followsSeparator = previous?.type === 'mark' && previous.spacesAfter > 0 && header.length > 3;
  // A short number is a line number only after a name; after a level it is a count or a status.
  const isStray = digits.length < 4 && previous?.type !== 'word' && header.some(({ type }) => type === 'level');
  return countsSomething || followsSeparator || isStray || digits.length < 2 ? Look.Doubtful : Look.Likely;
}

/** A word that only a space parts from what follows: a logger without a dot, or the message's first word. */
function judgeOpenWord({ last, next, hasLogger, header }: Facts): Look {
  const opensSentence = isCapitalised(last.text) && !/^\p{Lu}/u.test(next?.text ?? '');
  if (isStopWord(last.text) || opensSentence || last.kind === 'resource') return Look.Never;
  const previous = header.at(-1);
  const followsOrigin = previous?.kind === 'file' || (previous?.spacesAfter === 0 && hasLogger);
  if (neverOpensSentence(last.text) || (followsOrigin && soundsLikeFunction(last.text))) return Look.Likely;
  if (previous?.type === 'mark' || soundsLikeProse(last.text) || !/^[a-z_]/.test(last.text)) return Look.Doubtful;
  const precedesSentence = next !== undefined && (isCapitalised(next.text) || isCommand(next.text));
  return precedesSentence && (!hasLogger || soundsLikeFunction(last.text)) ? Look.Likely : Look.Doubtful;
}

function judgeDelimitedWord(facts: Facts): Look {
  const { last, values, hasLogger, header } = facts;
  const word = values.findLast(({ type }) => type === 'word' || type === 'text')!;
  if (last.type === 'close') {
    const isCall = values[0]!.depth === 0;
    if (isCall)
      return soundsLikeFunction(values[0]!.text) || values.length === 1 || word === values[0]
        ? Look.Likely
        : Look.Doubtful;
    const isPhrase = word.spacesAfter === 1 && values.at(-1) !== word;
    const isTag =
      word.type === 'text'
        ? (last.text !== ']' || soundsLikeProse(word.text.split(' ')[0]!)) && !/thread/i.test(word.text)
        : isPhrase || /^[A-Z]+$/.test(word.text);
    return isTag || facts.followsWholeHeader ? Look.Doubtful : Look.Likely;
  }
  if (word.kind === 'resource' || isStopWord(word.text))
    return facts.repeatsSeparator && !hasLogger && !/^\d/.test(word.text) ? Look.Likely : Look.Never;
  if (last.type === 'mark' && !USUAL_SEPARATOR.test(last.text) && !facts.repeatsSeparator) return Look.Doubtful;
  // A message of one word, perhaps with its fields after it as JSON.
  if (facts.next?.text === '{' || (hasLogger && (/^[A-Z]+$/.test(word.text) || soundsLikeProse(word.text))))
    return Look.Doubtful;
  const isTight = last.type === 'mark' && last.spacesAfter === 0;
  if (facts.repeatsSeparator && (isTight || last.text !== ':' || !hasLogger)) {
    return isTight || last.text !== ':' || !isCapitalised(word.text) ? Look.Likely : Look.Doubtful;
  }
  if (soundsLikeIdentifier(word.text) || soundsLikeFunction(word.text) || soundsLikeModule(word.text)) {
    return /(Error|Exception)$/.test(word.text) ? Look.Doubtful : Look.Likely;
  }
  if (facts.followsWholeHeader && !facts.repeatsSeparator) return Look.Doubtful;
  if (last.text === '=' || last.text === ',' || last.text === ';' || (isTight && last.text === '-'))
    return Look.Doubtful;
  if (last.text === ':' && (isCapitalised(word.text) || /^[A-Z]+$|ed$/.test(word.text)) && !isTight)
    return Look.Doubtful;
  return hasLogger && last.text === ':' && header.at(-1)?.type === 'mark' ? Look.Doubtful : Look.Likely;
}

function judgePlainValues(facts: Facts): Look {
  const { loose, values, last, isDelimited } = facts;

  if (isMessageLabel(values.at(-1)) && /^[=:]$/.test(last.text)) return Look.Likely;
  // `Retrying (Retry(total=2)) after …` is a sentence, whatever its brackets hold.
  if (loose[0] === facts.own[0] && isCapitalised(loose[0]?.text ?? '')) return Look.Never;
  if (facts.hasOwnLabel) return facts.repeatsSeparator || last.type === 'close' ? Look.Likely : Look.Never;
  if (loose.length > 0) {
    if (loose.length > 3 || loose.some(({ text }) => isCapitalised(text))) return Look.Never;
    const isLead =
      loose.length === 1 && /^(in|from)$/.test(loose[0]!.text) && values.length > 1 && loose[0] === values[0];
    if (loose.some(({ text }) => soundsLikeProse(text)) && !isLead) return Look.Never;

    const endsInNumber = values.at(-1)!.type === 'number';
    const namesFunction =
      (isDelimited || endsInNumber) &&
      values.some(({ text }, index) => (index > 0 || facts.hasLogger) && soundsLikeFunction(text));
    const endsInCode = endsInNumber && values.at(-1)!.text.length >= 10;
    const isBracketed = last.type === 'close' && endsInNumber;
    return (isLead && isDelimited) || endsInCode || namesFunction || (isBracketed && facts.hasAttributeLabel)
      ? Look.Likely
      : Look.Doubtful;
  }
  if (facts.hasAttributeLabel)
    return isDelimited || facts.own.some(({ type }) => type === 'mark') || facts.hasLogger
      ? Look.Likely
      : Look.Doubtful;
  if (values.every(({ type }) => type === 'number')) return judgeNumber(facts);
  if (values.at(-1)!.type === 'number' && !isDelimited)
    return facts.own.at(-2)?.text === ':' && facts.own.at(-2)?.spacesAfter === 0 ? Look.Likely : Look.Doubtful;
  return isDelimited ? judgeDelimitedWord(facts) : judgeOpenWord(facts);
}

export interface Judgement {
  readonly look: Look;
  /** Whether it looks like header by more than a lucky word. */
  readonly isTelling: boolean;
  /** Whether it has a level, a time, a dotted name, a file or a thread. */
  readonly isStrong: boolean;
  /** Whether it has a word that could as well belong to a sentence. */
  readonly isWordy: boolean;
}

/** What follows a doubted level or time in the same part must look like header in its own right. */
function judgeAroundAnchor(part: Part, facts: Facts, anchor: Token): Look {
  const { tokens, to } = part;
  const anchorEnd =
    tokens.findIndex((token, index) => token.end >= anchor.end && canCutAfter(token, tokens[index + 1])) + 1;
  if (anchorEnd === 0 || anchorEnd >= to) return judgeAnchor(facts, anchor);
  const upToAnchor = judgeAnchor(new Facts({ ...part, to: anchorEnd }), anchor);
  const rest = judgePart({ ...part, from: anchorEnd }).look;
  if (upToAnchor === Look.Never) return Look.Never;
  const isSeparated = to === anchorEnd + 1 && facts.last.type === 'mark';
  if (isSeparated && rest >= Look.Likely) return judgeAnchor(facts, anchor);
  return rest === Look.Certain ? Math.min(upToAnchor + 1, Look.Certain) : Math.min(upToAnchor, rest);
}

/** `LEVEL:name:message`, which `logging.basicConfig` writes. */
function isDefaultLayout({ header, own }: Facts): boolean {
  if (header.length !== 2 || own.length !== 2 || header[0]!.type !== 'level' || own[0]!.type !== 'word') return false;
  return (
    [header[1]!, own[1]!].every(({ text }) => text === ':') &&
    header[1]!.spacesAfter === 0 &&
    own[1]!.spacesAfter === 0 &&
    !/^\d/.test(own[0]!.text)
  );
}

/** `worker 12:00:00 ERROR`: one word may open a sentence about a time or a level, but hardly about both. */
function opensWithNameTimeAndLevel(facts: Facts): boolean {
  const { header, values } = facts;
  if (header.length > 0 || values.length !== 3 || values[0]!.type === 'level' || values[2]!.type === 'word')
    return false;
  return (
    values.some(({ type, text }) => type === 'word' && !isStopWord(text) && !soundsLikeProse(text)) &&
    values.some(({ form }) => form === 'full' || form === 'clock') &&
    values.some(({ type, text }) => type === 'level' && /^[A-Z]{3,}$/.test(text)) &&
    !facts.isLittered
  );
}

function lookOf(part: Part, facts: Facts): Look {
  if (opensWithNameTimeAndLevel(facts)) return Look.Certain;
  if (facts.values.length === 0)
    return facts.last.type === 'close'
      ? facts.own[1]!.text === '-'
        ? Look.Likely
        : Look.Doubtful
      : judgeSeparator(facts);
  const isFirstTime = !facts.header.some(({ type }) => type === 'time');
  const anchor =
    facts.values.findLast(({ type }) => type === 'level') ??
    facts.values.find(({ type }) => type === 'time' && isFirstTime);
  if (anchor !== undefined) return judgeAroundAnchor(part, facts, anchor);
  if (isDefaultLayout(facts)) return Look.Certain;
  if (facts.isSentence || facts.isLittered || facts.has(({ type }) => type === 'time')) return Look.Never;
  if (facts.hasOwnLabel && !facts.isDelimited) return Look.Never;
  if (facts.has(({ kind }) => /^(file|thread|process)/.test(kind ?? ''))) return judgeOrigin(facts);
  return facts.has(({ kind }) => kind === 'logger') ? judgeDottedName(facts) : judgePlainValues(facts);
}

/** Judges a part by its own looks alone. */
export function judgePart(part: Part): Judgement {
  const facts = new Facts(part);
  const look = lookOf(part, facts);
  const isOpenWord = !facts.isDelimited && facts.last.type === 'word';
  return {
    look,
    isTelling: look >= Look.Likely && !(isOpenWord && facts.last.kind === 'plain'),
    isStrong:
      look >= Look.Likely && facts.has(({ type, kind }) => type !== 'number' && type !== 'text' && kind !== 'plain'),
    isWordy: !facts.isDelimited || facts.loose.length > 0,
  };
}
