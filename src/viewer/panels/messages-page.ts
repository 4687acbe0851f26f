import { type StyledLine, span } from '../../render/spans.ts';
import type { Notice } from '../notices.ts';
import type { ViewerState } from '../state.ts';
import type { Styles } from '../text/styles.ts';
import { paragraph, TextPage } from './text-page.ts';

export function noticeLines({ text, tone }: Notice, width: number, styles: Styles): StyledLine[] {
  return paragraph(text, width, '', tone === 'failure' ? styles.failure : undefined);
}

function messageLines(notices: readonly Notice[], width: number, styles: Styles): StyledLine[] {
  if (notices.length === 0) return [[span('logview has had nothing to say so far.', styles.faint)]];
  return notices.flatMap((notice) =>
    noticeLines(notice, width - 2, styles).map((line, index) => [
      span(index === 0 ? '· ' : '  ', styles.faint),
      ...line,
    ]),
  );
}

/** `M`: what logview has had to say so far. */
export const messagesPage = new TextPage({
  name: 'messages',
  content: (_state, { notices, styles }, width) => ({
    title: 'Messages',
    lines: messageLines(notices.history, width, styles),
  }),
});

export function toggleMessages(state: ViewerState): ViewerState {
  return messagesPage.toggle(state);
}
