import { stripVTControlCharacters } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createTheme } from '../../src/render/theme.ts';
import { Notices } from '../../src/viewer/notices.ts';
import { KeyDecoder } from '../../src/viewer/terminal/key-decoder.ts';
import { Viewer } from '../../src/viewer/viewer.ts';
import { NO_FILTERS, numbered, openStore } from '../store/feeding.ts';
import { IDLE_INPUT, NOTHING_SAVED } from './simulate.ts';

/** A viewer that draws only for keys, so that records can arrive between two frames. */
function openViewer() {
  const { store, parser, feed } = openStore();
  const seen = { screen: '', copied: '' };
  const terminal = {
    size: { columns: 80, rows: 12 },
    paint(frame) {
      seen.screen = stripVTControlCharacters(frame.map((row) => row.map(({ text }) => text).join('')).join('\n'));
    },
    copy(text) {
      seen.copied = text;
    },
    useMouse() {},
  };
  const options = {
    parser,
    filters: NO_FILTERS,
    commands: [],
    program: null,
    configured: null,
    theme: createTheme('dark', 2),
  };
  const viewer = new Viewer(
    { ...options, ...NOTHING_SAVED },
    {
      terminal,
      store,
      notices: new Notices(),
      input: () => IDLE_INPUT,
      request() {},
    },
  );
  onTestFinished(() => viewer.close());
  return { seen, feed, press: (keys: string) => viewer.handle(new KeyDecoder().write(keys)) };
}

describe('a key that comes after a record and before its frame', () => {
  const lines = numbered(100);

  test.each([
    ['y', 'copied', /event 5;/],
    ['ky', 'copied', /event 4;/],
    ['Ey', 'copied', /event 4;/],
    ['\r', 'screen', /Record 6 of 6[\s\S]*event 5;/],
  ])('%j acts on the records', (keys, where, expected) => {
    const { seen, feed, press } = openViewer();
    feed(lines.slice(0, 5).join(''));
    press('G');
    feed(lines[5]);
    press(keys);
    expect(seen[where]).toMatch(expected);
  });

  test('keeps the selected record, though the blocks around it were joined', () => {
    const { seen, feed, press } = openViewer();
    feed(lines[0]);
    press('g');
    for (const line of lines.slice(1)) feed(line);
    press('y');
    expect(seen.copied).toMatch(/event 0;/);
  });
});
