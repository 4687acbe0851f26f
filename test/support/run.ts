import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { PYTHON } from './pythons.ts';

export { PYTHON };

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const LOGVIEW = join(PROJECT, 'bin/logview.js');

export const fixture = (path: string) => join(PROJECT, 'fixtures', path);

/** The environment of a user who has set nothing that concerns logview. */
export function cleanEnv(extra: NodeJS.ProcessEnv = {}) {
  const { NO_COLOR, FORCE_COLOR, COLORTERM, PYTHONUNBUFFERED, ...rest } = process.env;
  // Neither the user's saved views nor their history are touched. Nothing can be made under /dev/null.
  const homes = { XDG_CONFIG_HOME: '/dev/null/config', XDG_STATE_HOME: join(PROJECT, 'node_modules/.cache/state') };
  return {
    ...rest,
    ...homes,
    TZ: 'UTC',
    TERM: 'xterm-256color',
    PYTHONUTF8: '1',
    PYTHONDONTWRITEBYTECODE: '1',
    ...extra,
  };
}

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'lv-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function until(condition: () => unknown, describe: () => string = () => String(condition)) {
  const deadline = Date.now() + 30_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${describe()}`);
    await sleep(15);
  }
}

export interface RunOptions {
  input?: string | Buffer;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Starts a process whose output can be looked at while it runs. It is killed when the test ends. */
export function startProcess(command: string, args: string[], options: RunOptions = {}) {
  const child = spawn(command, args, { cwd: options.cwd ?? PROJECT, env: cleanEnv(options.env) });
  const [out, err]: Buffer[][] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = () => {
    const [stdoutBytes, stderrBytes] = [Buffer.concat(out), Buffer.concat(err)];
    return { stdoutBytes, stderrBytes, stdout: stdoutBytes.toString(), stderr: stderrBytes.toString() };
  };
  const finished = new Promise<ReturnType<typeof output> & { status: number | null; signal: string | null }>(
    (resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status, signal) => resolve({ ...output(), status, signal }));
    },
  );
  return { child, output, finished };
}

export function runProcess(command: string, args: string[], options: RunOptions = {}) {
  const { child, finished } = startProcess(command, args, options);
  child.stdin.end(options.input);
  return finished;
}

export const startLogview = (args: string[], options?: RunOptions) =>
  startProcess(process.execPath, [LOGVIEW, ...args], options);

export const runLogview = (args: string[], options?: RunOptions) =>
  runProcess(process.execPath, [LOGVIEW, ...args], options);

export const runPython = (code: string, options?: RunOptions) => runProcess(PYTHON, ['-c', code], options);

/** Shell text that defines `logview` as the built program. */
export const SHELL_PRELUDE = `logview() { "${process.execPath}" "${LOGVIEW}" "$@"; }; `;

export const runShell = (script: string, options?: RunOptions) =>
  runProcess('bash', ['-c', SHELL_PRELUDE + script], options);

export const jsonLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
