import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pythonWith } from '../support/pythons.ts';
import { cleanEnv, jsonLines, startLogview, until } from '../support/run.ts';
import { openTerminal } from '../support/terminal.ts';
import { explainBroughtOut, freePort, HAS_GDB, holdsAgent, isAlive, killAfterTest, project } from './support.ts';

const WORK = `import logging, os
log = logging.getLogger("shop.db")
def work(path):
    log.debug("query for %s in %d", path, os.getpid())
    return str(os.getpid()).encode()
`;

const SERVERS = [
  {
    module: 'django',
    command: 'app.py runserver 127.0.0.1:PORT',
    app: `${WORK}
from django.conf import settings
from django.core.management import execute_from_command_line
from django.http import HttpResponse
from django.urls import re_path
settings.configure(DEBUG=True, ROOT_URLCONF=__name__, SECRET_KEY="test")
urlpatterns = [re_path("", lambda request: HttpResponse(work(request.path)))]
execute_from_command_line()
`,
  },
  {
    module: 'gunicorn',
    command: '-m gunicorn --reload --bind 127.0.0.1:PORT app:app',
    app: `${WORK}
def app(environ, start_response):
    start_response("200 OK", [])
    return [work(environ["PATH_INFO"])]
`,
  },
  {
    module: 'uvicorn',
    command: '-m uvicorn --reload --lifespan off --port PORT app:app',
    app: `${WORK}
async def app(scope, receive, send):
    await send({"type": "http.response.start", "status": 200})
    await send({"type": "http.response.body", "body": work(scope["path"])})
`,
  },
];

async function selectLogger(terminal: ReturnType<typeof openTerminal>) {
  await terminal.waitFor(/[▸▾] shop/);
  terminal.press('\x10');
  terminal.press('shop.db');
  await terminal.waitFor('shop.db');
  terminal.press('\r');
}

function startServer(python: string, args: string, cwd: string) {
  const server = spawn(python, args.split(' '), { cwd, env: cleanEnv(), stdio: 'ignore', detached: true });
  onTestFinished(() => void process.kill(-server.pid!, 'SIGKILL'));
  return server;
}

test('a key brings out the records of a program and its forked child, and x explains them', async () => {
  const cwd = project({
    'app.py': `${WORK}
import time
name = "parent" if os.fork() else "child"
while True:
    if log.isEnabledFor(logging.DEBUG): work(name); open(name, "w").close()
    elif os.path.exists(name): os.remove(name); print(name, "is quiet again")
    time.sleep(0.3)`,
  });
  const terminal = openTerminal(`logview --tree --attach -- ${pythonWith('logging')} app.py`, { cwd, columns: 160 });
  await terminal.waitFor('attached');
  await selectLogger(terminal);
  expect(terminal.screen()).not.toContain('query for');
  terminal.press('1');
  await terminal.waitFor('query for parent');
  await terminal.waitFor('query for child');
  await explainBroughtOut(terminal);
  terminal.press('\t');
  terminal.press('0');
  await terminal.waitFor('parent is quiet again');
  await terminal.waitFor('child is quiet again');
  terminal.press('q');
  await terminal.exited();
});

for (const { module, command, app } of SERVERS) {
  const python = pythonWith(module);
  test.skipIf(!python || !HAS_GDB)(`--pid brings a running server's workers (needs ${module} and gdb)`, async () => {
    const [cwd, port] = [project({ 'app.py': app }), await freePort()];
    const args = command.replace('PORT', `${port}`).replace(/(?<=corn) --reload/, ' --workers 2');
    const server = startServer(python!, args, cwd);
    const ask = () =>
      fetch(`http://127.0.0.1:${port}/loud`, { headers: { connection: 'close' } }).then(
        (response) => response.text(),
        () => '',
      );
    await until(ask);
    const { child, output, finished } = startLogview(['--pid', `${server.pid}`, '-l', 'shop=debug'], { cwd });
    let worker = '';
    await until(async () => {
      await ask();
      worker = /query for \/loud in (\d+)/.exec(output().stdout)?.[1] ?? '';
      return worker;
    });
    child.kill('SIGINT');
    expect((await finished).status).toBe(0);
    await until(() => !holdsAgent(Number(worker)) && !holdsAgent(server.pid!));
    expect([Number(worker) === server.pid, await ask()]).toEqual([false, expect.stringMatching(/^\d+$/)]);
  });

  test.skipIf(!python)(`a level set in the tree outlives a reload (needs ${module})`, async () => {
    const [cwd, port] = [project({ 'app.py': app }), await freePort()];
    const script = `logview --tree --attach -- ${python} ${command.replace('PORT', `${port}`)}`;
    const terminal = openTerminal(script, { cwd, columns: 160, rows: 50 });
    const workerOf = (path: string) =>
      fetch(`http://127.0.0.1:${port}${path}`)
        .then(async (response) => Number(await response.text()))
        .catch(() => 0);
    await until(() => workerOf('/quiet'));
    await selectLogger(terminal);
    terminal.press('1');
    let first = 0;
    await terminal.waitUntil(async () => {
      first = await workerOf('/loud');
      return terminal.screen().includes(`query for /loud in ${first}`);
    });

    let second = 0;
    let edited = 0;
    await terminal.waitUntil(async () => {
      // A reloader misses a change made before its first look at the file.
      if (Date.now() - edited > 4000) {
        appendFileSync(join(cwd, 'app.py'), '\n');
        edited = Date.now();
      }
      second = await workerOf('/reloaded');
      return second !== 0 && second !== first;
    });
    killAfterTest([first, second]);
    await terminal.waitFor(`query for /reloaded in ${second}`);
    terminal.press('q');
    await terminal.exited();
    expect([first, second].filter(isAlive)).toEqual([]);
    expect(await workerOf('/gone')).toBe(0);
  });
}

const withCelery = pythonWith('celery');
test.skipIf(!withCelery || !HAS_GDB)("--pid brings a Celery master's worker (needs celery and gdb)", async () => {
  const cwd = project({
    'app.py': `${WORK}
import celery
app = celery.Celery(broker="memory://")
app.conf.broker_transport_options = {"polling_interval": 0.05}
@app.task
def job():
    work("job")
    open("started", "w").close()
@celery.signals.worker_ready.connect
def feed(sender, **_): sender.timer.call_repeatedly(0.2, job.delay)`,
  });
  const master = startServer(withCelery!, '-m celery -A app worker --concurrency 1', cwd);
  await until(() => existsSync(join(cwd, 'started')));
  const { child, output, finished } = startLogview(['--pid', `${master.pid}`, '-l', 'shop=debug'], { cwd });
  const worker = () => Number(/query for job in (\d+)/.exec(output().stdout)?.[1]);
  await until(worker);
  child.kill('SIGINT');
  expect([(await finished).status, worker() === master.pid]).toEqual([0, false]);
  await until(() => ![worker(), master.pid!].some(holdsAgent));
  rmSync(join(cwd, 'started'));
  await until(() => existsSync(join(cwd, 'started')));
  expect(isAlive(worker())).toBe(true);
});

const FAILING = {
  gunicorn: [
    '--access-logfile - --bind 127.0.0.1:PORT',
    'def app(environ, start):\n  start("500 Oops", [])\n  return []',
  ],
  uvicorn: [
    '--lifespan off --port PORT',
    'async def app(scope, receive, send):\n  await send({"type": "http.response.start", "status": 500})\n  await send({"type": "http.response.body"})',
  ],
};

for (const [module, [options, app]] of Object.entries(FAILING)) {
  const python = pythonWith(module);
  test.skipIf(!python)(`an access record has a status, and a 500 is an error (needs ${module})`, async () => {
    const [cwd, port] = [project({ 'app.py': app }), await freePort()];
    const command = [python!, '-m', module, ...options.replace('PORT', `${port}`).split(' '), 'app:app'];
    const { child, output, finished } = startLogview(['--attach', '-o', 'json', '-q', 'status=500', '--', ...command], {
      cwd,
    });
    await until(() => fetch(`http://127.0.0.1:${port}/pay`).catch(() => false));
    await until(() => output().stdout.endsWith('\n'));
    child.kill('SIGTERM');
    expect(jsonLines((await finished).stdout)).toMatchObject([
      { logger: `${module}.access`, level: 'ERROR', fields: { method: 'GET', path: '/pay', status: 500 } },
    ]);
  });
}
