import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createCommandInput } from '../../../src/sources/command/command-input.ts';
import { collect, isAlive, killAfterTest } from '../../attach/support.ts';
import {
  jsonLines,
  PYTHON,
  runLogview,
  runProcess,
  runShell,
  scratch,
  startLogview,
  until,
} from '../../support/run.ts';
import { openTerminal } from '../../support/terminal.ts';

const OPTIONS = { passStdin: false, encoding: null };
const python = (code: string) => ['--', PYTHON, '-c', code];
const sourcesAndMessages = (json: string) => jsonLines(json).map(({ source, message }) => `${source} ${message}`);

/** Starts helpers that are hard to get rid of, and prints their pids. */
const FAMILY = `
import os, subprocess, sys, time
def helper(**options):
    code = "import signal, time; signal.signal(signal.SIGINT, signal.SIG_IGN); print(flush=True); time.sleep(60)"
    child = subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, **options)
    child.stdout.readline()
    return child.pid
try:
    print("pids", os.getpid(), helper(), helper(start_new_session=True, env={}))
    time.sleep(60)
except KeyboardInterrupt:
    print("last words")
`;

const NO_FIFOS = `
const processes = require('node:child_process');
const { spawnSync } = processes;
processes.spawnSync = (command, ...rest) => spawnSync(command === 'mkfifo' ? 'false' : command, ...rest);
require('node:module').syncBuiltinESMExports();
`;

async function pidsIn(output: () => string) {
  await until(() => /pids[ \d]+\n/.test(output()));
  return killAfterTest(/pids ([ \d]+)/.exec(output())![1].split(' ').map(Number));
}

describe('output', () => {
  test('stdout and stderr are two sources, and /dev/stderr can be opened', async () => {
    const { stdout } = await runLogview(['-o', 'json', '--', 'sh', '-c', 'echo out; echo err >/dev/stderr']);
    expect(sourcesAndMessages(stdout).sort()).toEqual(['stderr err', 'stdout out']);
  });

  test('Python keeps the order between its two streams', async () => {
    const code = 'import sys\nfor n in range(6): print(n, file=[sys.stdout, sys.stderr][n % 2])';
    const { stdout } = await runLogview(['-o', 'json', ...python(code)]);
    expect(sourcesAndMessages(stdout)).toEqual([0, 1, 2, 3, 4, 5].map((n) => `${n % 2 ? 'stderr' : 'stdout'} ${n}`));
  });

  test.each([[[]], [['--attach']]])('prints of four processes stay whole, with options %j', async (options) => {
    const code = 'import os\nos.fork(); os.fork()\nfor n in range(500): print("line", n, "end")';
    const lines = (await runLogview([...options, ...python(code)])).stdout.trimEnd().split('\n');
    expect(lines.filter((line) => /^line \d+ end$/.test(line))).toHaveLength(2000);
  });

  test('a print and a prompt arrive at once, and stdin is passed on', async () => {
    const { child, output, finished } = startLogview(python('print("hello"); print("got", input("name? "))'));
    await until(() => output().stdout === 'hello\nname? ');
    child.stdin.end('Ada\n');
    expect((await finished).stdout).toBe('hello\nname? got Ada\n');
  });

  test("the program's own sitecustomize runs, and sys.path is as without logview", async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'sitecustomize.py'), 'mine = True');
    const code = 'import sys, sitecustomize; print(sitecustomize.mine, sys.path)';
    const options = { env: { PYTHONPATH: folder } };
    expect((await runLogview(python(code), options)).stdout).toBe(
      (await runProcess(PYTHON, ['-c', code], options)).stdout,
    );
  });

  test.each(['cp1251', 'utf-16'])('--encoding %s applies to it', async (encoding) => {
    const code = `import os; os.write(1, "привет\\n".encode("${encoding}"))`;
    const { stdout } = await runLogview(['--encoding', encoding, '-o', 'json', ...python(code)]);
    expect(sourcesAndMessages(stdout)).toEqual(['stdout привет']);
  });

  test('without FIFOs, pipes are used', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'no-fifos.cjs'), NO_FIFOS);
    const env = { NODE_OPTIONS: `--require ${join(folder, 'no-fifos.cjs')}` };
    const { stdout, stderr } = await runLogview(
      ['--attach', '-o', 'json', '--', 'sh', '-c', 'echo out; echo err >&2'],
      { env },
    );
    expect(sourcesAndMessages(stdout).sort()).toEqual(['stderr err', 'stdout out']);
    expect(stderr).toContain('not attached: it needs a temporary folder with a FIFO');
  });

  test('a slow reader gets every byte', async () => {
    const { stdout } = await runShell('logview -- seq 400000 | (sleep 1; cksum); seq 400000 | cksum');
    const [through, direct] = stdout.split('\n');
    expect(through).toBe(direct);
  });

  test('reading waits while the consumer is behind', async () => {
    let catchUp = () => {};
    let backlog: Promise<void> | undefined = new Promise((resolve) => {
      catchUp = resolve;
    });
    const { intake, records } = collect(() => backlog);
    const command = createCommandInput(['seq', '100000'], OPTIONS);
    const reading = command.read(intake);
    await until(() => records.length > 0);
    await runProcess('seq', ['100000']);
    expect([command.exitStatus(), records.length < 50_000]).toEqual([null, true]);
    backlog = undefined;
    catchUp();
    await reading;
    expect(records).toHaveLength(100_000);
  });

  test('the private folder is removed', async () => {
    const folder = scratch();
    const { stdout } = await runLogview(['--', 'sh', '-c', 'ls -l "$TMPDIR"'], { env: { TMPDIR: folder } });
    expect(stdout).toMatch(/drwx------.* logview-/);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('exit status', () => {
  test.each([
    [['sh', '-c', 'exit 3'], 3, ''],
    [['sh', '-c', 'kill -TERM $$'], 143, ''],
    [['no-such-program'], 127, 'logview: cannot run no-such-program: command not found'],
    [['./plain'], 126, 'logview: cannot run ./plain: permission denied'],
    [['./folder'], 126, 'logview: cannot run ./folder: '],
    [['plain'], 127, 'write ./plain'],
    [['./lost'], 127, 'its interpreter was not found'],
  ])('%j gives %i', async (argv, expected, message) => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'folder'));
    writeFileSync(join(cwd, 'plain'), '');
    writeFileSync(join(cwd, 'lost'), '#!/no/such/interpreter\n', { mode: 0o755 });
    const { status, stderr } = await runLogview(['--', ...argv], { cwd });
    expect(status).toBe(expected);
    expect(stderr).toContain(message);
    expect(stderr.split('\n')).toHaveLength(message ? 2 : 1);
  });

  test('reading again restarts', async () => {
    const { intake, records } = collect();
    const command = createCommandInput(['sh', '-c', 'echo run; exit 2'], OPTIONS);
    await command.read(intake);
    expect([command.exitStatus(), command.status().text]).toEqual([2, 'exited 2']);
    const again = command.read(intake);
    expect([command.exitStatus(), command.status().text]).toEqual([null, 'running']);
    await again;
    expect(records.map(({ message }) => message)).toEqual(['run', 'run']);
  });
});

describe('stopping', () => {
  test('stop lets the last words through and leaves no orphan', async () => {
    const { intake, text } = collect();
    const command = createCommandInput([PYTHON, '-c', FAMILY], OPTIONS);
    const reading = command.read(intake);
    const pids = await pidsIn(text);
    command.stop();
    await reading;
    expect(text()).toContain('last words');
    expect(pids.filter(isAlive)).toEqual([]);
  });

  test('stop kills a program that ignores being asked', async () => {
    const { intake, text } = collect();
    const command = createCommandInput(['sh', '-c', 'trap "" INT TERM; echo ready; sleep 60'], OPTIONS);
    const reading = command.read(intake);
    await until(text);
    command.stop();
    await reading;
    expect(command.exitStatus()).toBe(137);
  });

  test.each([
    ['SIGTERM', 143],
    ['SIGINT', 0],
    ['SIGALRM', null],
  ] as const)('%s to logview leaves no orphan', async (signal, expected) => {
    const { child, output, finished } = startLogview(python(FAMILY));
    const pids = await pidsIn(() => output().stdout);
    child.kill(signal);
    expect((await finished).status).toBe(expected);
    await until(() => !pids.some(isAlive));
  });

  test('a daemon that holds the output neither hangs logview nor is killed', async () => {
    const code = 'import os, time\npid = os.fork()\nif pid: print("pids", pid)\nelse: os.setsid(); time.sleep(60)';
    const { intake, text, notes } = collect();
    const command = createCommandInput([PYTHON, '-c', code], OPTIONS);
    await command.read(intake);
    const [daemon] = await pidsIn(text);
    expect([command.exitStatus(), isAlive(daemon)]).toEqual([0, true]);
    expect(notes).toEqual([expect.stringContaining('left a process running')]);
  });

  test.skipIf(!existsSync('/proc/self/environ'))('stop finds a daemon whose parent is gone (needs /proc)', async () => {
    const { intake, text } = collect();
    const code = 'import os, time\nif not os.fork(): os.setsid(); print("pids", os.getpid()); time.sleep(60)';
    const command = createCommandInput([PYTHON, '-c', code], OPTIONS);
    await command.read(intake);
    const [daemon] = await pidsIn(text);
    command.stop();
    await until(() => !isAlive(daemon));
  });

  test.each(['Ctrl-C', 'kill'])('in a terminal the program has /dev/tty, and gets one SIGINT from %s', async (way) => {
    const cwd = scratch();
    writeFileSync(
      join(cwd, 'app.py'),
      `import os, signal, time
seen = []
signal.signal(signal.SIGINT, lambda *_: seen.append(1))
print("ready", os.getppid())
print("hello", open("/dev/tty").readline())
while not seen: time.sleep(0.01)
time.sleep(0.5)
print("interrupts:", len(seen))`,
    );
    const terminal = openTerminal(`trap : INT; logview -p -- ${PYTHON} app.py; echo status $?`, { cwd });
    await terminal.waitFor('ready');
    terminal.press('Ada\r');
    await terminal.waitFor('hello Ada');
    if (way === 'Ctrl-C') terminal.press('\x03');
    else process.kill(Number(/ready (\d+)/.exec(terminal.screen())![1]), 'SIGINT');
    await terminal.waitFor('status 0');
    expect(terminal.screen()).toContain('interrupts: 1');
  });
});
