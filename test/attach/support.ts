import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createAttachedCommand } from '../../src/attach/attached-command.ts';
import { openFilesOf, readOrEmpty } from '../../src/attach/python/python-process.ts';
import { createParser, DEFAULT_PARSE_OPTIONS } from '../../src/parse/create-parser.ts';
import { sourceOf } from '../../src/record/batch.ts';
import type { LogRecord } from '../../src/record/log-record.ts';
import { createIntake } from '../../src/sources/intake.ts';
import { jsonLines, PYTHON, runLogview, runShell, scratch } from '../support/run.ts';
import type { openTerminal } from '../support/terminal.ts';

/** An intake that decodes all that it gets. */
export function collect(backlog: () => Promise<void> | undefined = () => undefined) {
  const parser = createParser(DEFAULT_PARSE_OPTIONS);
  const records: LogRecord[] = [];
  const formats: Array<string | null> = [];
  const notes: string[] = [];
  const intake = createIntake(parser, {
    wholeRecords: true,
    deliver(batch) {
      for (let index = 0; index < batch.count; index++) {
        records.push(parser.decode(batch, index));
        formats.push(sourceOf(batch, index).formatOf?.(batch.lines[index]) ?? null);
      }
    },
    backlog,
    note: (message) => notes.push(message),
    fail: (message) => notes.push(message),
  });
  return { intake, records, formats, notes, text: () => records.map(({ message }) => `${message}\n`).join('') };
}

/** A scratch folder with these files in it. */
export function project(files: Record<string, string>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs Python code under the built program. */
export async function runAttached(code: string, options: string[] = [], python = PYTHON) {
  const cwd = project({ 'app.py': code });
  const result = await runLogview(['--attach', '-o', 'json', ...options, '--', python, 'app.py'], { cwd });
  const records = jsonLines(result.stdout);
  return { ...result, cwd, records, messages: records.map(({ message }) => message) };
}

/** Starts a command in this process, as the viewer does. It is stopped when the test ends. */
export function startAttached(
  argv: string[],
  levels: Record<string, number> = {},
  backlog?: () => Promise<void> | undefined,
) {
  const collected = collect(backlog);
  const options = { passStdin: false, encoding: null };
  const { command, program } = createAttachedCommand(argv, options, new Map(Object.entries(levels)));
  const ended = command.read(collected.intake);
  onTestFinished(() => {
    command.stop();
    return ended;
  });
  return { ...collected, command, program, ended };
}

/** Zombies do not count: in a container nobody may be there to reap them. */
export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  const state =
    process.platform === 'linux' ? ['grep', '^State', `/proc/${pid}/status`] : ['ps', '-o', 'stat=', '-p', `${pid}`];
  return !/^(State:)?\s*(Z|$)/.test(spawnSync(state[0], state.slice(1), { encoding: 'utf8' }).stdout);
}

export function killAfterTest(pids: number[]) {
  onTestFinished(() => {
    for (const pid of pids.filter(isAlive)) process.kill(pid, 'SIGKILL');
  });
  return pids;
}

/** What a command leaves in its folder, and what it prints, when it runs alone and when it is attached. */
export async function runBothWays(files: Record<string, string>, command: string, options: string[]) {
  const outcome = async (prefix: string) => {
    const cwd = project(files);
    const result = await runShell(`${prefix} sh -c '${command} >stdout.txt 2>stderr.txt'`, { cwd });
    const names = readdirSync(cwd).filter((name) => /\.(txt|log)$/.test(name));
    const left = names.map((name) => [name, readFileSync(join(cwd, name), 'utf8').replaceAll(cwd, '')]);
    return { stdout: result.stdout, left: { status: result.status, ...Object.fromEntries(left) } };
  };
  const [alone, attached] = await Promise.all([
    outcome(''),
    outcome(`logview --attach -o json ${options.join(' ')} --`),
  ]);
  return { alone: alone.left, attached: attached.left, records: jsonLines(attached.stdout) };
}

/** Goes from the tree to the records, and has `x` explain one that a level has brought out. */
export async function explainBroughtOut(terminal: ReturnType<typeof openTerminal>) {
  terminal.press('\t');
  terminal.press('x');
  await terminal.waitFor('Only logview has this record');
  terminal.press('\x1b');
  await terminal.waitForGone('Only logview has this record');
}

export async function freePort() {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as { port: number };
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Whether logview may enter a process that a test has started. */
export const MAY_TRACE =
  process.platform === 'linux' &&
  [0, ...(process.getuid?.() === 0 ? [1, 2] : [])].includes(Number(readOrEmpty('/proc/sys/kernel/yama/ptrace_scope')));
export const HAS_GDB = MAY_TRACE && spawnSync('gdb', ['--version']).status === 0;

export const holdsAgent = (pid: number) => openFilesOf(pid).some(([, path]) => path.includes('/logview-'));
