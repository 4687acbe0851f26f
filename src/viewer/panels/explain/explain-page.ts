import { ROOT } from '../../../record/logger-table.ts';
import { configuredLevels } from '../../../record/logging-setup.ts';
import { type StyledLine, span } from '../../../render/spans.ts';
import { command, keyRow, RECORDS } from '../../keys.ts';
import { Slice, type ViewerState } from '../../state.ts';
import { selectedPosition } from '../log/log-moves.ts';
import type { Screen } from '../panel.ts';
import { paragraph, TextPage } from '../text-page.ts';
import { TREE } from '../tree/tree-outline.ts';
import { explanationOf, type Question } from './explanation.ts';

/** The record that is explained, or null for the logger that is selected in the tree. */
const EXPLAINED = new Slice<{ position: number | null }>({ position: null });

function explain(state: ViewerState, screen: Screen): ViewerState {
  const isInTree = state.focus === 'tree' && !state.overlay;
  return explainPage.toggle(EXPLAINED.with(state, { position: isInTree ? null : selectedPosition(state, screen) }));
}

function questionOf(state: ViewerState, { parser, store, selection, reader }: Screen): Question {
  const about = (id: number): Omit<Question, 'subject'> => ({
    logger: parser.loggers.titleOf(id).slice(0, 1000),
    count: store.counts.subtree(id).records,
  });
  const { position } = EXPLAINED.of(state);
  if (position === null) return { ...about(TREE.of(state).selected), subject: null };
  const entry = reader.entryAt(position);
  return {
    ...about(entry?.logger ?? ROOT),
    subject: entry && { ...entry, position, isShown: selection.has(position), reading: reader.readingOf(position) },
  };
}

/** `x`: why a record or a logger is shown or not, and where the program sends it. */
export const explainPage: TextPage = new TextPage({
  name: 'explain',
  keys: [
    keyRow('Read', 'x', 'explain a record or logger', RECORDS, { x: command(explain, 'Explain the record or logger') }),
  ],
  content(state, screen, width) {
    const { program, configured } = screen.options;
    const { levelNames } = screen.parser;
    const question = questionOf(state, screen);
    const knowledge = { state, levelNames, program, configured, configuredLevels: configuredLevels(configured) };
    const lines = explanationOf(question, knowledge).flatMap(([title, sentences], index): StyledLine[] => [
      ...(index > 0 ? [[]] : []),
      [span(title, screen.styles.accent)],
      ...sentences.flatMap((sentence) => paragraph(sentence, width, '  ')),
    ]);
    return { title: question.subject ? 'Why this record' : 'Why this logger', lines };
  },
});
