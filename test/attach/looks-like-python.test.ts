import { join } from 'node:path';
import { expect, test } from 'vitest';
import { looksLikePython } from '../../src/attach/python/looks-like-python.ts';
import { project } from './support.ts';

test.each([
  ['python app.py', true],
  ['.venv/bin/python3.12 -m shop', true],
  ['env DEBUG=1 python3 app.py', true],
  ['./manage.py runserver', true],
  ['uv run shop', true],
  ['node app.js', false],
  ['cat app.py', false],
  ['no-such-program', false],
])('%s: %s', (command, expected) => {
  expect(looksLikePython(command.split(' '))).toBe(expected);
});

test('a script is known by its first line', () => {
  const folder = project({ tool: '#!/usr/bin/env python3\n', other: '#!/bin/sh\necho python\n' });
  expect(['tool', 'other'].map((name) => looksLikePython([join(folder, name)]))).toEqual([true, false]);
});
