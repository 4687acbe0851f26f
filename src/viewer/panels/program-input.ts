import { harmless, harmlessLine } from '../../render/harmless.ts';
import { clip, type StyledLine, span, toAnsi, wrap } from '../../render/spans.ts';
import type { CommandInput } from '../../sources/input.ts';
import { command, keyRow, RECORDS } from '../keys.ts';
import { clamp, closed, Slice, type ViewerState } from '../state.ts';
import { follow } from './log/log-moves.ts';
import { type Contents, type Outcome, type Panel, perform, type Screen, say } from './panel.ts';
import { TextPrompt } from './text-prompt.ts';
import { selectedService } from './tree/tree-outline.ts';

const NAME = 'program-input';
const FEWEST_ROWS = 8;
// The log pane keeps a few rows beside the line and the status line.
const ROWS_LEFT_ALONE = 5;
const MOST_LINES = 500;
const LONGEST_LINE = 4000;
const LONGEST_PROMPT = 30;

/** Which of the commands gets the text, and how many rows the answers have been scrolled back. */
const INPUT = new Slice({ target: 0, scrolled: 0 });

function targetOf(state: ViewerState, { options }: Contents): CommandInput {
  return options.commands[INPUT.of(state).target]!;
}

/** The commands that wait at a prompt, the latest first. */
function prompting({ options }: Contents): CommandInput[] {
  const waiting = options.commands.filter(({ keyboard }) => keyboard?.isOpen && keyboard.conversation.prompt !== null);
  return waiting.sort((one, other) => other.keyboard!.conversation.promptedAt - one.keyboard!.conversation.promptedAt);
}

function open(state: ViewerState, screen: Screen): ViewerState | Outcome {
  const { commands } = screen.options;
  if (commands.length === 0) return say(state, 'no program to type to: logview -- COMMAND runs one');
  if (!commands[0]!.keyboard) return say(state, 'the program reads what is piped to logview, so it cannot be typed to');
  const inTree = commands.find(({ service }) => service !== null && service === selectedService(state, screen));
  const chosen = inTree?.keyboard?.conversation.prompt ? inTree : (prompting(screen)[0] ?? inTree);
  const target = chosen ? commands.indexOf(chosen) : INPUT.of(state).target;
  return line.open(follow(INPUT.with(state, { target, scrolled: 0 })));
}

function whyClosed(target: CommandInput): string | null {
  if (target.exitStatus() !== null) return 'it has exited: Esc, then r restarts it';
  return target.keyboard!.isOpen ? null : 'its input has ended: Esc, then r restarts it';
}

function send(state: ViewerState, screen: Screen, text: string): ViewerState | Outcome {
  const target = targetOf(state, screen);
  if (whyClosed(target) !== null) return state;
  const remembered = target.keyboard!.conversation.asksForSecret ? state : line.remember(state, text);
  return perform(line.open(INPUT.with(remembered, { scrolled: 0 })), () => target.keyboard!.send(text));
}

/** The program's latest output and what was typed, in rows, and how many of those follow the last thing typed. */
function transcript(state: ViewerState, contents: Contents, width: number): { rows: StyledLine[]; latest: number } {
  const lines: StyledLine[] = [[]];
  let lastTyped = Number.POSITIVE_INFINITY;
  for (const { text, isTyped } of targetOf(state, contents).keyboard!.conversation.since(0)) {
    if (isTyped) lastTyped = lines.length - 1;
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) lines.push([]);
      const shown = harmless(part.slice(0, LONGEST_LINE).replace(/\r$/, '')).replaceAll('\t', '    ');
      if (shown) lines.push([...lines.pop()!, isTyped ? span(shown, contents.styles.accent) : span(shown)]);
    }
  }
  if (lines.at(-1)!.length === 0) lines.pop();
  const wrapped = lines.slice(-MOST_LINES).map((each) => wrap(each, width - 2));
  const latest = lastTyped < lines.length ? wrapped.slice(lastTyped - lines.length).flat().length : 0;
  return { rows: wrapped.flat(), latest };
}

function scroll(direction: 1 | -1): (state: ViewerState, screen: Screen) => ViewerState {
  return (state, screen) => {
    const height = screen.layout.rows - screen.layout.paneRows - 3;
    const most = transcript(state, screen, screen.layout.columns).rows.length - height;
    return INPUT.with(state, {
      scrolled: clamp(INPUT.of(state).scrolled + direction * Math.max(1, height - 1), 0, most),
    });
  };
}

const line: TextPrompt = new TextPrompt({
  name: NAME,
  label: '› ',
  keys: [
    keyRow('Session', 'i', 'type to the program', RECORDS, { i: command(open, 'Type to the program') }),
    keyRow('Session', 'Ctrl-D', "end the program's input", [NAME], {
      'ctrl-d': command((state, screen) => perform(closed(state), () => targetOf(state, screen).keyboard!.end())),
    }),
    keyRow('Session', 'Ctrl-C', 'drop the typed line', [NAME], {
      'ctrl-c': command((state) => (line.textOf(state) ? line.open(state) : { state, effect: { kind: 'interrupt' } })),
    }),
  ],
  hints: [],
  remark: (_text, screen, state) => whyClosed(targetOf(state, screen)) ?? '',
  accept: send,
});

/** `i`: a line whose text goes to the program's stdin, under all that the program has lately written. */
export const programInput: Panel = {
  name: NAME,
  place: 'prompt',
  keys: line.keys,

  type(state, screen, typed) {
    const key = typed.kind === 'key' ? typed.key : '';
    if (key === 'page-up' || key === 'page-down') return scroll(key === 'page-up' ? 1 : -1)(state, screen);
    if (key !== 'tab') return line.type(state, screen, typed);
    return INPUT.with(state, { target: (INPUT.of(state).target + 1) % screen.options.commands.length, scrolled: 0 });
  },

  rowsAbove(state, contents, { columns, rows }) {
    const wanted = Math.max(FEWEST_ROWS, transcript(state, contents, columns).latest) + 1;
    return clamp(wanted, 0, rows - ROWS_LEFT_ALONE);
  },

  draw(state, screen) {
    const { styles, layout } = screen;
    const height = layout.rows - layout.paneRows - 3;
    const { rows } = transcript(state, screen, layout.columns);
    const end = rows.length - INPUT.of(state).scrolled;
    const shown = rows.slice(Math.max(0, end - height), end).map((row) => toAnsi([span(' '), ...row]));
    const { service } = targetOf(state, screen);
    const title = service === null ? span('the program', styles.faint) : span(service, styles.source(service));
    const rule = [span('─ ', styles.border), title, span(` ${'─'.repeat(layout.columns)}`, styles.border)];
    const above = [
      toAnsi(clip(rule, layout.columns, span('─', styles.border))),
      ...Array(Math.max(0, height - shown.length)).fill(''),
      ...shown,
    ];
    return { rows: [...above.slice(0, height + 1), ...line.draw(state, screen).rows] };
  },

  hints: (_state, { options }) => [
    ['Enter', 'send'],
    ['Esc', 'close'],
    ...(options.commands.length > 1 ? [['Tab', 'next service'] as const] : []),
    ['Ctrl-D', 'end input'],
    ['PgUp', 'scroll'],
  ],
  offers: (_state, screen) => (prompting(screen).length > 0 ? [['i', 'answer']] : []),

  status(_state, screen) {
    const [asker, ...rest] = prompting(screen);
    if (!asker) return [];
    const others = rest.filter(({ keyboard }) => keyboard!.conversation.hasPrompted);
    if (others.length > 0) {
      const names = [asker, ...others].map(({ service }) => service).join(', ');
      return [[span(`${names} wait for input`, screen.styles.warning)]];
    }
    const prompt = harmlessLine(asker.keyboard!.conversation.prompt!.trim().slice(-LONGEST_PROMPT));
    return [[span(`${asker.service ?? 'the program'} waits for input: ${prompt}`, screen.styles.warning)]];
  },
};
