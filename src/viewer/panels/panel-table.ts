import { detailPanel } from './detail/detail-panel.ts';
import { explainPage } from './explain/explain-page.ts';
import { fieldsPanel } from './fields/fields-panel.ts';
import { filterKeys, filterPrompt } from './filter-prompt.ts';
import { findKeys, findPrompt } from './find/find-prompt.ts';
import { helpPage } from './help-page.ts';
import { highlightPrompt } from './highlight-prompt.ts';
import { logPane } from './log/log-pane.ts';
import { markKeys } from './marks.ts';
import { messagesPage } from './messages-page.ts';
import { palettePanel } from './palette/palette-panel.ts';
import type { Panel } from './panel.ts';
import { newSincePrompt, patternsPanel } from './patterns/patterns-panel.ts';
import { programInput } from './program-input.ts';
import { overwriteQuestion, saveMarkedPrompt, savePrompt } from './save/save-prompt.ts';
import { viewChoices, viewPrompt } from './saved-views.ts';
import { sessionKeys } from './session-keys.ts';
import { statusLine } from './status-line.ts';
import { timePrompt } from './time-prompt.ts';
import { timelineRow } from './timeline-row.ts';
import { levelKeys } from './tree/level-keys.ts';
import { matchingCounts } from './tree/matching-counts.ts';
import { treePanel } from './tree/tree-panel.ts';

/** Every panel. The keys, the help screen, the palette and the status line follow from it, in this order. */
export const PANELS: readonly Panel[] = [
  levelKeys,
  programInput,
  sessionKeys,
  detailPanel,
  logPane,
  filterPrompt,
  filterKeys,
  viewPrompt,
  viewChoices,
  patternsPanel,
  newSincePrompt,
  fieldsPanel,
  findKeys,
  findPrompt,
  timePrompt,
  markKeys,
  treePanel,
  matchingCounts,
  timelineRow,
  statusLine,
  explainPage,
  highlightPrompt,
  savePrompt,
  saveMarkedPrompt,
  overwriteQuestion,
  palettePanel,
  messagesPage,
  helpPage,
];
