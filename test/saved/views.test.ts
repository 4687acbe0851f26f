import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OPTIONS } from '../../src/cli/option-table.ts';
import { SettingsFile } from '../../src/saved/settings-file.ts';
import { numbered } from '../store/feeding.ts';
import { runShell, scratch } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { KEYS } from '../viewer/simulate.ts';

const USER = 'config/logview/config.toml';
const JSON_LOG = '{"level":"info","msg":"paid","user":7,"ms":300,"cart":null}\n{"level":"debug","msg":"idle"}\n';

/** A home and a project of its own, with these files. */
function place(files: Record<string, string> = {}) {
  const cwd = scratch();
  for (const folder of ['config/logview', '.git', 'inner']) mkdirSync(join(cwd, folder), { recursive: true });
  const all = { 'app.log': numbered(10).join(''), 'app.json': JSON_LOG, ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  const env = { XDG_CONFIG_HOME: join(cwd, 'config'), XDG_STATE_HOME: join(cwd, 'state') };
  return {
    cwd,
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
    run: (script: string) => runShell(script, { cwd, env }),
    async view(script: string, first: string | RegExp = /^ \d+\/[1-9]/m) {
      const terminal = openTerminal(script, { cwd, env, columns: 160 });
      await terminal.waitFor(first);
      return terminal;
    },
  };
}

describe('the viewer', () => {
  test('saves a view that the palette and --view bring back, and remembers its filters', async () => {
    const { view, read, run } = place();
    const first = await view("logview --mute 'other <*>' --hide-fields pid -x urllib3 app.log");
    first.press('3/event\rHshop\rSmy view\r');
    await first.waitFor('saved the view my view');
    first.press('X');
    await first.waitFor(/^ 10\/10/m);
    first.press(`${KEYS.ctrlP}my vi\r`);
    await first.waitFor(/this is the view my view\n 3\/10/);
    first.press('q');
    await first.exited();
    expect(first.screen()).toContain('--hide-fields pid --highlight shop');
    expect(read(USER)).toMatch(/^version = 1\n\n\[views."my view"\]\nlevel = .*WARNING[\s\S]*mute = .*other <\*>/m);
    expect((await run("logview --view 'my view' app.log")).stdout.match(/\d;/g)).toEqual(['3;', '4;', '9;']);

    const second = await view('logview app.log');
    second.press(`/${KEYS.up}`);
    await second.waitFor(/\/event +text "event"/);
  });

  test("takes a project's defaults from a folder above, which a stream ignores", async () => {
    const { view, run } = place({
      '.logview.toml': '[defaults]\nformat = "%(name)s~%(levelname)s~%(message)s"\ndefine-level = "AUDIT=35"\n',
      'odd.log': 'shop~AUDIT~signed in\nshop~INFO~idle\n',
    });
    await view('cd inner; logview -l audit ../odd.log', /AUDIT +shop signed in[\s\S]*^ 1\/2/m);
    expect((await run('logview -l audit odd.log')).status).toBe(2);
    await view('logview -p -l audit odd.log', 'unknown level "audit"');
  });

  test('saves a time as it was written, and only what differs from the defaults', async () => {
    const defaults = '[defaults]\nhide-fields = "user"\nhighlight = "paid"\n';
    const { view, read, run } = place({ [USER]: `${defaults}[views.old]\nuntil = "1s"\n` });
    const terminal = await view('logview --since 20000d app.log');
    terminal.press('Srecent\r');
    await terminal.waitFor('saved the view recent');
    terminal.press(`${KEYS.ctrlP}view: old\rH-\rSbare\r`);
    await terminal.waitFor('saved the view bare');
    expect(read(USER)).toContain('[views.recent]\nsince = "20000d"\n\n[views.bare]\nuntil = "1s"\nhighlight = []\n');
    const marks = async (name: string) =>
      (await run(`echo '2020-01-01 00:00:00 INFO paid' | logview --view ${name} --color always`)).stdout.includes(
        '[48;5;',
      );
    expect([await marks('recent'), await marks('bare')]).toEqual([true, false]);
  });

  test.each(['warning', 'audit'])(
    'says that a view at level %s cannot define a level after the start',
    async (level) => {
      const { view } = place({ [USER]: `[views.v]\ndefine-level = "AUDIT=35"\nlevel = "${level}"\n` });
      const terminal = await view('logview app.log');
      terminal.press(`${KEYS.ctrlP}view: v\r`);
      await terminal.waitFor('defines AUDIT=35, which takes effect only at the start: use --view');
    },
  );

  test("says what a project's file sets, and passes over its zone for a file that is not read", async () => {
    const { view } = place({ '.logview.toml': '[defaults]\ntimezone = "other.log=UTC"\nfields = "nope"\n' });
    await view('logview app.log', /\.logview\.toml sets timezone, fields\n 10\/10 +only fields nope/);
  });

  test('opens despite a broken file, and never overwrites it', async () => {
    const broken = 'version = 1\n[defaults\n';
    const { view, read } = place({ [USER]: broken });
    const terminal = await view('logview app.log', /config.toml, line 2: .*is ignored/);
    terminal.press('Sx\r');
    await terminal.waitFor(/the view is not saved: .*line 2/);
    expect(read(USER)).toBe(broken);
  });
});

describe('a stream', () => {
  const files = { [USER]: '[views.v]\nlevel = "info"\nfields = "ms"\n[views.no]\nexclude = "root"\n' };

  test.each([
    ['--view v', JSON_LOG.split('\n')[0]],
    ['--view v -o pretty', 'INFO     paid ms=300'],
    ['--view v -o pretty --fields user -l debug', 'INFO     paid user=7\nDEBUG    idle'],
    ['--view no -l info -o {message}', 'paid'],
    ['-g paid -o pretty', 'INFO     paid user=7 ms=300 cart=null'],
    ['-g paid --fields +user,ms', 'INFO     paid user=7 ms=300 cart=null'],
    ["-g paid --fields 'ms.*'", 'INFO     paid ms=300'],
    ["--hide-fields user,ms -q 'ms>1'", 'INFO     paid ms=300 cart=null'],
  ])('%s', async (flags, expected) => {
    expect((await place(files).run(`logview ${flags} app.json`)).stdout).toBe(`${expected}\n`);
  });

  test('says when no record has a field that was asked for', async () => {
    const { status, stderr } = await place().run('logview --fields usr,ms app.json');
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^logview: no record has the field "usr": .* user.*\n$/),
    ]);
  });

  test('on a terminal leaves out what says nothing', async () => {
    await place().view('logview -p app.json', /paid user=7 ms=300\n/);
  });

  test('marks highlights across a key and its value', async () => {
    const { stdout } = await place().run('logview --color always --highlight user=7 app.json');
    expect(stdout).toMatch(/\x1b\[48;5;\d+m\x1b\[38;5;16muser=7\x1b/);
  });

  test.each([
    ['--fields a -o json', /change only pretty output/],
    ['--view vv', /no view is named "vv"/],
  ])('refuses %s', async (flags, message) => {
    const { status, stderr } = await place(files).run(`logview ${flags} app.json`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('a settings file', () => {
  test.each([
    ['version = 2', 'line 1: version 2 needs a later logview'],
    ['\ntheme = "light"', 'line 2: "theme" stands outside'],
    ['[defaults]\n# theme = 1\ntheme = "blue"', 'line 3: --theme does not take "blue"'],
    ['[defaults]\nlevel = "error"', 'line 2: level hides records'],
    ['[views.a]\nlevel = "info"\n[views.v]\n\nlevel = ["loud"]', 'line 5: unknown level "loud"'],
    ['[views]\n\nv = { query = "(a" }', 'line 3: in the query'],
    ['[views.v]\ntee = "copy.log"', 'line 2: "tee" cannot be set'],
    ['[defaults]\nformat = "plain"', 'line 2: '],
    ['[defaults]\ntimezone = "Mars/X"', 'line 2: --timezone does not know'],
    ['[views.v]\nlevel=info', 'line 2: put the value in quotes'],
    ['[views.v]\nsince = 1h', 'line 2: put the value in quotes'],
    ['[defaults\n', 'line 1: the closing ] is missing'],
    ['views = 3', 'line 1: views must be a table'],
  ])('%j is refused in one line', async (text, message) => {
    const { status, stdout, stderr } = await place({ '.logview.toml': text }).run('logview --view v app.log');
    expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
    expect(stderr).toContain(`.logview.toml, ${message}`);
  });

  test('holds no option that reads, runs or writes anything', async () => {
    const acting = /^(?:listen|run|procfile|attach|control|config|tee|route|output|split|demo)$/;
    const names = OPTIONS.map(({ long }) => long).filter((long) => acting.test(long));
    const { run } = place();
    const { stderr } = await run(
      `for key in ${names.join(' ')}; do for table in defaults views.v; do
         printf '[%s]\\n%s = "x"' $table $key >.logview.toml; logview --view v app.log; done; done`,
    );
    expect(stderr.match(/cannot be set in this file/g)).toHaveLength(2 * names.length);
  });

  const ALLOWED = {
    defaults: new Map([['theme', 'one']]),
    views: new Map([
      ['grep', 'many'],
      ['mute', 'many'],
    ]),
  } as const;

  test('keeps its comments, its link and its other views when one is replaced', async () => {
    const before =
      '# mine\nversion = 1\n\n[views.a] # old\ngrep = [\n  "x",\n]\n\n# about b\n[views.b]\ngrep = "y" # why\n';
    const { cwd, read } = place({ 'dotfile.toml': before });
    symlinkSync(join(cwd, 'dotfile.toml'), join(cwd, USER));
    await SettingsFile.read(join(cwd, USER), ALLOWED).saveView('a', new Map([['grep', ['z']]]));
    expect(read('dotfile.toml')).toBe(before.replace(/grep = \[[\s\S]*?\n\]/, 'grep = [ "z" ]'));
    expect(lstatSync(join(cwd, USER)).isSymbolicLink()).toBe(true);
    expect(readdirSync(cwd).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test('keeps its line ends, and within a view the comments and the lines that have not changed', async () => {
    const before = 'version = 1\r\n[views.a] # why\r\n# first\r\ngrep = "x"\r\nmute = "m" # noisy\r\n';
    const { cwd, read } = place({ [USER]: before });
    await SettingsFile.read(join(cwd, USER), ALLOWED).saveView(
      'a',
      new Map(Object.entries({ mute: ['m'], grep: ['z'] })),
    );
    expect(read(USER)).toBe(before.replace('"x"', '[ "z" ]'));
  });

  test('gives back whatever was saved in it', async () => {
    const path = join(scratch(), 'new/config.toml');
    const text = fc.string({ unit: fc.constantFrom(...'a.[]"\'\\\n\x1b\x7f #=抹'), maxLength: 4 });
    const name = fc.oneof(text, fc.constantFrom('a', '__proto__'));
    const expected = new Map();
    for (const [key, values] of fc.sample(fc.tuple(name, fc.array(text, { maxLength: 2 })), { seed: 4, numRuns: 60 })) {
      expected.set(key, new Map(values.length > 0 ? [['grep', values]] : []));
      await SettingsFile.read(path, ALLOWED).saveView(key, expected.get(key));
    }
    expect(SettingsFile.read(path, ALLOWED).views).toEqual(expected);
  });
});
