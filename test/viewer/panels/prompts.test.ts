import { describe, expect, test } from 'vitest';
import { edit, editorWith } from '../../../src/viewer/text/line-editor.ts';
import { line, numbered } from '../../store/feeding.ts';
import { KEYS, simulate } from '../simulate.ts';

describe('the line editor', () => {
  test.each([
    ['left left X', 'one tX|wo'],
    ['home delete ctrl-e backspace', 'ne tw|'],
    ['ctrl-w', 'one |'],
    ['alt-b ctrl-u', '|two'],
    ['ctrl-a alt-f ctrl-k', 'one|'],
    ['ctrl-a alt-d space', ' | two'],
    ['😀 left right backspace page-up', 'one two|'],
    ['e \u0301 left', 'one two|e\u0301'],
  ])('%s', (keys, expected) => {
    const { text, caret } = keys.split(' ').reduce(edit, editorWith('one two'));
    expect(`${text.slice(0, caret)}|${text.slice(caret)}`).toBe(expected);
  });
});

describe('the filter prompt', () => {
  test('filters as you type; Enter keeps, Esc drops, and Esc again clears', () => {
    const viewer = simulate(numbered(30));
    viewer.press('/7;');
    expect(viewer.events()).toEqual([7, 17, 27]);
    viewer.press('\r/8;');
    expect(viewer.events()).toEqual([8, 18, 28]);
    viewer.press(KEYS.escape);
    expect(viewer.events()).toEqual([7, 17, 27]);
    viewer.press(KEYS.escape);
    expect(viewer.status()).toMatch(/^ 30\/30/);
  });

  test('a space adds a term to the filter that is there, and the arrows recall earlier ones', () => {
    const viewer = simulate(numbered(30));
    viewer.press('/7;\r/ logger:shop\r');
    expect(viewer.events()).toEqual([7, 27]);
    viewer.press(KEYS.escape, '/', KEYS.up, KEYS.up);
    expect(viewer.state().filters.query).toBe('7;');
    viewer.press(KEYS.down, KEYS.down);
    expect(viewer.state().filters.query).toBe('');
  });

  test.each(["KeyError('x')", 'https://example.com/a?b=(1', '/var/log/app.log', '"half'])(
    'finds a pasted %s',
    (text) => {
      const viewer = simulate([...numbered(5), line('INFO', 'shop', `saw ${text} there`)]);
      viewer.press(KEYS.paste(`${text}\n`));
      expect(viewer.status()).toMatch(/^ 1\/6/);
      expect(viewer.lines().at(-2)!.split(/ {2,}/).at(-1)).toBe(`text "${text}"`);
    },
  );

  test('q is a letter there, and Ctrl-C still interrupts', () => {
    const viewer = simulate('');
    viewer.press('/q', KEYS.ctrlC);
    expect([viewer.state().filters.query, viewer.effects]).toEqual(['q', [{ kind: 'interrupt', service: null }]]);
  });
});

describe('the whole record', () => {
  const request = (id: string, msg: string) =>
    `${JSON.stringify({ level: 'info', name: 'api', msg, req: { id, tags: [1] } })}\n`;
  const log = [request('a1', 'event 0;'), request('b2', 'event 1;'), request('a1', 'event 2;')];

  test('shows nested fields and the raw line, and steps to its neighbours', () => {
    const viewer = simulate(log, { rows: 24, columns: 100 });
    viewer.press('\r');
    expect(viewer.screen()).toMatch(/Fields\n +req\n +id +a1\n +tags +\[1\]\n\n Raw\n +\{"level":"info"/);
    viewer.press(KEYS.left);
    expect(viewer.screen()).toMatch(/Record 2 of 3[\s\S]*id +b2/);
  });

  test('one key filters on the value of a field', () => {
    const viewer = simulate(log);
    viewer.press('\r\t\t\t');
    expect(viewer.screen()).toMatch(/▌ +id +a1/);
    viewer.press('f');
    expect([viewer.state().filters.query, viewer.events()]).toEqual(['req.id=a1', [0, 2]]);
  });

  test('pairs in the message of a text record are fields too', () => {
    const viewer = simulate([
      line('INFO', 'shop', 'event 0; user=7.'),
      line('INFO', 'shop', 'event 1; user=71'),
      line('INFO', 'shop', 'event 2; user=7, ok'),
    ]);
    viewer.press('\r\t\t\t\t\r');
    expect([viewer.state().filters.query, viewer.events()]).toEqual(['user=7', [0, 2]]);
  });

  test('scrolls to its end', () => {
    const viewer = simulate([line('INFO', 'shop', 'tall'), '  more\n'.repeat(50), '  the end\n']);
    viewer.press('\r');
    expect(viewer.lines()[0]).toMatch(/↓ \d+ more/);
    viewer.press('G');
    expect(viewer.lines()[9]).toMatch(/^▌ +the end$/);
  });
});
