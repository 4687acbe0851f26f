// Makes the code cache, by running the program on short logs: V8 caches only the functions that it has had to compile.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const RECORDS = 300;
const PATIENCE_MS = 20_000;
const TRACE = 'Traceback (most recent call last):\n  File "app.py", line 8, in run\n    send()\nOSError: no route';
const LEVELS = ['DEBUG', 'INFO', 'WARNING', 'ERROR', 'INFO'];
const MESSAGES = ['job 17 took 2.5 s', 'GET /items?page=2 status=200', 'saved "Café" for user 4', 'queue is empty'];
const PRETTY = ['-o', 'pretty', '--color', 'always'];

/** @typedef {{ time: string, level: string, name: string, msg: string, trace?: string, index: number }} Sample */

/** @type {(write: (record: Sample) => string) => string} */
function logOf(write) {
  const records = Array.from({ length: RECORDS }, (_, index) => ({
    time: new Date(Date.UTC(2025, 0, 1) + index * 137).toISOString(),
    level: LEVELS[index % LEVELS.length] ?? '',
    name: `app.part${index % 7}`,
    msg: MESSAGES[index % MESSAGES.length] ?? '',
    trace: index % 50 === 3 ? TRACE : undefined,
    index,
  }));
  return records.map((record) => `${write(record)}\n`).join('');
}

/** @type {(header: (record: Sample) => string) => string} */
const textLog = (header) =>
  logOf((record) => {
    const stamp = record.time.replace('T', ' ').replace('.', ',').slice(0, -1);
    return [`${stamp} ${header(record)} ${record.msg}`, record.trace].filter(Boolean).join('\n');
  });

const COMMON_TEXT = textLog(({ name, level }) => `- ${name} - ${level} -`);
const INFERRED_TEXT = textLog(({ name, level, index }) => `${level} [${7000 + (index % 3)}] ${name}:`);
const JSON_LINES = logOf(({ trace, ...record }) => JSON.stringify({ ...record, err: trace && { stack: trace } }));

/** @type {Array<[input: string, args: string[]]>} */
const STREAMS = [
  [COMMON_TEXT, ['--split']],
  [INFERRED_TEXT, PRETTY],
  [JSON_LINES, ['-l', 'warning', ...PRETTY]],
];

/** @typedef {{ cwd: string, env: Record<string, string> }} Place */

/** @type {(args: string[]) => string[]} */
const saving = (args) => ['--require', resolve('scripts/save-code-cache.cjs'), resolve('bin/logview.js'), ...args];

/** @type {(place: Place) => void} */
function runStreams(place) {
  for (const [input, args] of STREAMS) {
    const { status, stderr } = spawnSync(process.execPath, saving(args), { ...place, input, timeout: PATIENCE_MS });
    if (status !== 0) throw new Error(`logview ${args.join(' ')} failed: ${stderr}`);
  }
}

/** @type {(place: Place) => Promise<void>} */
async function runViewer(place) {
  const { spawn } = await import('@lydell/node-pty');
  writeFileSync(join(place.cwd, 'app.log'), INFERRED_TEXT);
  const viewer = spawn(process.execPath, saving(['app.log']), { ...place, cols: 160, rows: 48 });
  const timer = setTimeout(() => viewer.kill(), PATIENCE_MS);
  let shown = '';
  const watcher = viewer.onData((data) => {
    shown += data;
    // Only the tree, which Ink draws last, has the root logger.
    if (!shown.includes(`/${RECORDS}`) || !shown.includes('root')) return;
    watcher.dispose();
    viewer.write('q');
  });
  await new Promise((done) => viewer.onExit(done));
  clearTimeout(timer);
}

export async function warmUp() {
  const cwd = mkdtempSync(join(tmpdir(), 'logview-build-'));
  // Away from the user's settings, and from NODE_OPTIONS, since a cache is good only for the flags that it was made with.
  const env = { TERM: 'xterm-256color', HOME: cwd, XDG_CONFIG_HOME: cwd, XDG_STATE_HOME: cwd };
  try {
    runStreams({ cwd, env });
    await runViewer({ cwd, env });
  } catch (error) {
    console.warn(`logview will start more slowly, because its code cache is incomplete: ${error}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
