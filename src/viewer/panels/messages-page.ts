import { harmlessLine } from '../../render/harmless.ts';
import type { Style } from '../../render/theme.ts';
import type { Notice } from '../notices.ts';
import { type Line, span, wrap } from '../text/spans.ts';
import type { Look } from '../text/styles.ts';
import type { Section } from './explain/explanation.ts';

const LONGEST_SENTENCE = 2000;

function paragraph(text: string, width: number, margin: string, style?: Style): Line[] {
  const shown = margin + harmlessLine(text.slice(0, LONGEST_SENTENCE));
  return wrap([span(shown, style)], width, shown.length - shown.trimStart().length);
}

export function sectionLines(sections: readonly Section[], width: number, look: Look): Line[] {
  return sections.flatMap(([title, sentences], index) => [
    ...(index > 0 ? [[]] : []),
    [span(title, look.accent)],
    ...sentences.flatMap((sentence) => paragraph(sentence, width, '  ')),
  ]);
}

export function noticeLines({ text, tone }: Notice, width: number, look: Look): Line[] {
  return paragraph(text, width, '', tone === 'failure' ? look.failure : undefined);
}

export function messageLines(notices: readonly Notice[], width: number, look: Look): Line[] {
  if (notices.length === 0) return [[span('logview has had nothing to say so far.', look.faint)]];
  return notices.flatMap((notice) =>
    noticeLines(notice, width - 2, look).map((line, index) => [span(index === 0 ? '· ' : '  ', look.faint), ...line]),
  );
}
