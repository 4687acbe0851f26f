import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonLines, PYTHON, runLogview, scratch, startLogview, until } from '../../support/run.ts';
import { openTerminal } from '../../support/terminal.ts';
import { expectRestored, isAlive, REPORT } from '../../viewer/driving.ts';
import { KEYS } from '../../viewer/simulate.ts';

const APP = `import logging, os, sys, time
logging.basicConfig(level="INFO")
logging.getLogger("app").info("%s is %d", sys.argv[1], os.getpid())
while len(sys.argv) > 2:
    logging.getLogger("app.db").debug("%s polls", sys.argv[1])
    time.sleep(0.3)
logging.getLogger("app.db").debug("%s polls", sys.argv[1])
`;

function project() {
  const cwd = scratch();
  writeFileSync(join(cwd, 'app.py'), APP);
  return cwd;
}
const app = (name: string, more = '') => `${name}=${PYTHON} app.py ${name} ${more}`;
const pidOf = (name: string, text: string) =>
  Number([...text.matchAll(new RegExp(`${name} is (\\d+)`, 'g'))].at(-1)?.[1]);

describe('in a stream', () => {
  test("the others go on after one fails, and the status is the first failure's", async () => {
    const late = 'late=until [ -e failed ]; do sleep 0.05; done; sleep 0.5; echo still here; exit 4';
    const args = ['-o', 'json', '--run', late, '--run', 'early=echo oops >&2; touch failed; exit 3'];
    const { stdout, stderr, status } = await runLogview(args, { cwd: scratch() });
    expect(jsonLines(stdout).map(({ source, message }) => `${source} ${message}`)).toEqual([
      'early:stderr oops',
      'late:stdout still here',
    ]);
    expect([status, stderr]).toEqual([3, 'logview: early exited 3\nlogview: late exited 4\n']);
  });

  test('a Procfile runs in its own folder', async () => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'site'));
    writeFileSync(join(cwd, 'site/Procfile'), '\ufeff# dev\r\n\r\nweb: ls\r\nworker.1:echo a:b | tr : -\r\n');
    const { stdout, status } = await runLogview(['-o', 'pretty', '--procfile', 'site/Procfile'], { cwd });
    expect([stdout.trim().split('\n').sort(), status]).toEqual([['web      Procfile', 'worker.1 a-b'], 0]);
  });

  test.each([
    [['--run', 'python app.py'], '--run takes NAME=COMMAND'],
    [['--run', 'a=true', '--run', 'a=true'], 'two services are called a'],
    [['--run', 'a=true', '--', 'true'], 'give it a name too'],
    [['--procfile'], 'cannot read Procfile'],
    [['--procfile', 'app.py'], 'app.py, line 1, names no service'],
  ])('%j is refused', async (args, message) => {
    expect(await runLogview(args, { cwd: project() })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('--attach turns up one service, or a logger in all', async () => {
    const cwd = project();
    const polls = async (...flags: string[]) => {
      const args = ['--attach', '-o', 'json', '-g', 'polls', '--run', app('web'), '--run', app('job'), ...flags];
      return jsonLines((await runLogview(args, { cwd })).stdout)
        .map(({ source, logger }) => `${source} ${logger}`)
        .sort();
    };
    expect(await polls('-l', '@web=debug')).toEqual(['web:stderr app.db']);
    expect(await polls('-l', 'app.db=debug')).toEqual(['job:stderr app.db', 'web:stderr app.db']);
    expect(await polls('-l', 'app.db=debug', '-x', '@web')).toEqual(['job:stderr app.db']);
  });

  test('a command may start with a redirection', async () => {
    expect(await runLogview(['--run', 'a=2>&1 WORD=hi printenv WORD'])).toMatchObject({ stdout: 'hi\n', status: 0 });
  });

  test('a name that no service has is pointed out', async () => {
    const { stderr } = await runLogview(['--run', 'a=true', '--run', 'b=true', '-x', '@c', '-l', '@a:db=debug']);
    expect(stderr).toBe('logview: no service is called @c: there are @a, @b\n');
  });

  test('--tree has a branch for each', async () => {
    const { stdout } = await runLogview(['--tree', '--run', app('web'), '--run', app('job')], { cwd: project() });
    expect(stdout).toMatch(/^root +2\n├─ @job +1\n│ {2}└─ app +1\n└─ @web +1\n {3}└─ app +1\n$/);
  });

  test('a signal ends them all', async () => {
    const run = startLogview(['--run', app('web', 'on'), '--run', app('job', 'on')], { cwd: project() });
    const pids = () => ['web', 'job'].map((name) => pidOf(name, run.output().stdout));
    await until(() => pids().every(Boolean));
    run.child.kill('SIGTERM');
    expect([(await run.finished).status, pids().map(isAlive)]).toEqual([143, [false, false]]);
  });
});

const COMPOSE = 'web-1  | INFO:app:hello\ndb-1   | ERROR:app:disk full\nweb-1  | WARNING:app.db:slow\n';

test('writers behind a prefix take the same names, and a plain --tree counts them together', async () => {
  expect((await runLogview(['-x', '@web-1'], { input: COMPOSE })).stdout).toBe('db-1   | ERROR:app:disk full\n');
  expect((await runLogview(['--tree'], { input: COMPOSE })).stdout).toMatch(/^root +3.*\n└─ app +3/);
});

test('a name that no writer had is pointed out at the end', async () => {
  const { stderr } = await runLogview(['-x', '@db', '-L', '@web-1'], { input: COMPOSE });
  expect(stderr).toBe('logview: no service is called @db: there are @web-1, @db-1\n');
});

describe('in the viewer', () => {
  test('r leaves alone a service that has done its work', async () => {
    const terminal = openTerminal("logview --run 'release=true' --run 'web=cat'");
    await terminal.waitFor('release exited 0, 1 running');
    terminal.press('r');
    await terminal.waitFor('restarted web');
  });

  test('a service is turned up, hidden and restarted in its branch, and leaving stops them all', async () => {
    const runs = `--run '${app('job', 'on')}' --run '${app('web', 'on')}' --run 'zap=exit 3'`;
    const terminal = openTerminal(`logview --tree --attach ${runs}; ${REPORT}`, { cwd: project(), columns: 140 });
    await terminal.waitUntil(() => pidOf('web', terminal.screen()) && pidOf('job', terminal.screen()));
    await terminal.waitFor(/@zap ✗[\s\S]*zap exited 3/);
    const [job, web] = ['job', 'web'].map((name) => pidOf(name, terminal.screen()));
    terminal.press('jr');
    await terminal.waitUntil(() => pidOf('job', terminal.screen()) !== job);
    const newJob = pidOf('job', terminal.screen());
    expect([isAlive(job), isAlive(web)]).toEqual([false, true]);
    terminal.press('1');
    await terminal.waitFor(/job +[\d:.]+ DEBUG +app.db +job polls/);
    terminal.press(' ');
    await terminal.waitForGone(/job (?:polls|is)/);
    expect(terminal.screen()).not.toContain('web polls');
    terminal.press('q');
    await expectRestored(terminal, 3);
    expect(terminal.screen()).toContain('next time: -x @job');
    expect([isAlive(newJob), isAlive(web)]).toEqual([false, false]);
  });

  test('i goes to the service that prompted', async () => {
    const asks = `'ask=${PYTHON} -c "print(input(\\"name? \\").upper())"'`;
    const terminal = openTerminal(`logview --run 'idle=cat' --run ${asks}`);
    await terminal.waitFor('ask waits for input: name?');
    terminal.press('iann\r');
    await terminal.waitFor(/name\? ann\n ANN/);
    terminal.press('\techo\r');
    await terminal.waitFor(/─ idle ─[\s\S]* echo\n echo/);
  });

  test('two that prompt are both named, and Ctrl-C drops a typed line', async () => {
    const asks = (name: string) => `--run '${name}=${PYTHON} -c "print(input(\\"name? \\").upper())"'`;
    const terminal = openTerminal(`logview --tree ${asks('release')} ${asks('web')}`);
    await terminal.waitFor(/(?:release, web|web, release) wait for input/);
    terminal.press(`islip${KEYS.ctrlC}ann\r`);
    await terminal.waitFor(/name\? ann\n ANN[\s\S]*waits for input/);
    terminal.press('\tbob\r');
    await terminal.waitFor('@release ✓');
  });

  test('a late line is marked with its service', async () => {
    const late = 'a=echo ERROR:app:first; until [ -e go ]; do sleep 0.05; done; echo more';
    const cwd = scratch();
    const other = 'b=until [ -e next ]; do sleep 0.05; done; echo INFO:app:other';
    const terminal = openTerminal(`logview --run '${late}' --run '${other}'`, { cwd });
    await terminal.waitFor('first');
    writeFileSync(join(cwd, 'next'), '');
    await terminal.waitFor('other');
    writeFileSync(join(cwd, 'go'), '');
    await terminal.waitFor(/a +↳ more/);
  });

  test('writers behind a prefix have branches', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'compose.log'), COMPOSE);
    const terminal = openTerminal('logview --tree compose.log', { cwd });
    await terminal.waitFor(/root +3.*\n.*@db-1 +1.*\n.*app +1.*\n.*@web-1 +2.*\n.*app +2.*\n.*db +1.*\n +│/);
    terminal.press(`${KEYS.ctrlP}@web-1\r\r`);
    await terminal.waitFor(/^ 2\/3 +only @web-1/m);
  });
});
