import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseArguments } from '../src/cli/arguments.ts';
import { flagsOf, OPTIONS } from '../src/cli/option-table.ts';
import { filtersOf, readSettings } from '../src/cli/settings.ts';
import { refuseSlips } from '../src/cli/slips.ts';
import { fixture, PROJECT, PYTHON, runShell, scratch } from './support/run.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page: string) => readFileSync(join(PROJECT, page), 'utf8');
const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);

// These would use fixed ports, never end, or need a project or a process that is not here, so only their options are checked.
const CANNOT_RUN = /--listen|--control|--pid|npm run|:\/\/|--demo|--follow| -f |manage\.py|make test/;

function runExample(command: string) {
  const cwd = scratch();
  cpSync(fixture('examples'), cwd, { recursive: true });
  mkdirSync(join(cwd, 'bin'));
  writeFileSync(join(cwd, 'bin/python'), `#!/bin/sh\nexec ${PYTHON} "$@"\n`, { mode: 0o755 });
  return runShell(`PATH=$PWD/bin:$PWD:$PATH; set -o pipefail; ${command}`, { cwd });
}

describe.each(PAGES)('%s', (page) => {
  const commands = blocksOf(page, 'sh').flatMap((block) =>
    block.split('\n').filter((line) => /\blogview\b/.test(line)),
  );
  const transcripts = blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));

  test.for(commands.filter((command) => !CANNOT_RUN.test(command)))('runs: %s', async (command) => {
    const { status, stderr } = await runExample(command);
    expect([status, stderr.match(/^logview: .*/gm)]).toEqual([0, null]);
  });

  test.for(commands.filter((command) => CANNOT_RUN.test(command)))('is valid: %s', async (command) => {
    const { stdout } = await runShell(`logview() { printf '%s\\0' "$@" >&3; }; exec 3>&1; ${command}`, {
      cwd: scratch(),
    });
    const args = parseArguments(stdout.split('\0').slice(0, -1));
    const settings = readSettings(args, Date.now());
    expect(() => [refuseSlips(settings), filtersOf(settings)]).not.toThrow();
  });

  test.for(transcripts.map((text) => /^(.*?)\n(.*)$/s.exec(text)!.slice(1)))(
    'prints as shown: %s',
    async ([command, output]) => {
      expect((await runExample(`exec 2>&1; ${command}`)).stdout).toBe(output);
    },
  );

  test('links to pages that exist', () => {
    const targets = [...textOf(page).matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map((match) => match[1]);
    expect(targets.filter((target) => !existsSync(join(PROJECT, dirname(page), target)))).toEqual([]);
  });
});

test('every option is in the manual, and every page is in the README', () => {
  const manual = PAGES.map(textOf).join('\n');
  expect(OPTIONS.flatMap(flagsOf).filter((flag) => !new RegExp(`[\` ]${flag}[\` ]`).test(manual))).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`](${page})`))).toEqual([]);
});
