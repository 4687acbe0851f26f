import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PROJECT = fileURLToPath(new URL('..', import.meta.url));
/** Workloads are kept here between runs, since Python takes a while to write them. */
const DATA = join(PROJECT, 'bench/data');

export const LOGVIEW = `node '${join(PROJECT, 'bin/logview.js')}'`;

// Every Node would read these certificates as it starts, which takes longer than the rest of its start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const env = { ...process.env, TZ: 'UTC', PATH: join(PROJECT, 'node_modules/.bin') + delimiter + process.env.PATH };

/** Runs a bash script in the data folder, and gives its output. */
export function shell(script: string): string {
  mkdirSync(DATA, { recursive: true });
  const { status, stdout, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', script], {
    cwd: DATA,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${script}\nfailed with status ${status}: ${stderr}`);
  return stdout.trim();
}

export function isInstalled(command: string): boolean {
  return shell(`command -v ${command} || true`) !== '';
}

export type WorkloadForm = 'text' | 'json' | 'varied-text' | 'varied-json';

/** The path of a seeded log, which is written on first use. */
export function workload(form: WorkloadForm, records: number): string {
  const path = join(DATA, `${form}-${records}.log`);
  if (!existsSync(path)) shell(`python3 ../workload.py ${form} ${records} >partial && mv partial '${path}'`);
  return path;
}

function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1]!;
}

/** The median seconds of each script. They take turns, so that a busy moment falls on all of them alike. */
export function timeSideBySide(scripts: readonly string[], runs: number): number[] {
  const rounds = Array.from({ length: runs }, () =>
    scripts.map((script) => Number(shell(`TIMEFORMAT=%R; { time { ${script}; } >/dev/null 2>&3; } 3>&2 2>&1`))),
  );
  return scripts.map((_, index) => median(rounds.map((round) => round[index]!)));
}
