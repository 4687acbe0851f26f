// What --attach costs the program for each record, against the same StreamHandler without it. Needs a build.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LOGVIEW = fileURLToPath(new URL('../bin/logview.js', import.meta.url));
const PROGRAM = fileURLToPath(new URL('attach_cost.py', import.meta.url));

/** Microseconds for each record, in the program: on the clock, and of its own CPU time. */
interface Cost {
  readonly wall: number;
  readonly cpu: number;
}

export interface AttachCost {
  readonly plain: Cost;
  readonly attached: Cost;
  /** By the clock. The target is at most 4. */
  readonly ratio: number;
}

/** The best of several runs of each, taken in turns. */
export function measureAttachCost(records = 100_000, runs = 3): AttachCost {
  const pairs = Array.from({ length: runs }, () => [runOnce([], records), runOnce(['--attach'], records)] as const);
  const best = (side: 0 | 1): Cost => pairs.map((pair) => pair[side]).sort((one, other) => one.wall - other.wall)[0]!;
  const [plain, attached] = [best(0), best(1)];
  return { plain, attached, ratio: attached.wall / plain.wall };
}

function runOnce(options: readonly string[], records: number): Cost {
  const folder = mkdtempSync(join(tmpdir(), 'logview-bench-'));
  try {
    const result = join(folder, 'cost.json');
    const command = [process.env.PYTHON ?? 'python3', PROGRAM, String(records), result];
    const { status, stderr } = spawnSync(process.execPath, [LOGVIEW, ...options, '--', ...command], {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    });
    // A run that was not attached, or that lost records, says so and must not count.
    if (status !== 0 || stderr !== '') throw new Error(`the measured run failed with status ${status}: ${stderr}`);
    return JSON.parse(readFileSync(result, 'utf8'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { plain, attached, ratio } = measureAttachCost();
  const show = ({ wall, cpu }: Cost): string => `${wall.toFixed(1)} µs a record (${cpu.toFixed(1)} µs of CPU)`;
  console.log(`StreamHandler: ${show(plain)}\nwith --attach: ${show(attached)}\nratio: ${ratio.toFixed(2)}`);
}
