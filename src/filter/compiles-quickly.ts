import { createRequire } from 'node:module';

const OPTIONAL_PART = /(?<!\()\?|\{0|[(:|]\||\|\)/g;
const REPEATED_GROUP = /\)[+{]/;
// V8 writes a repeated group out up to this many times.
const MOST_COPIES = 6;
const MOST_UNTRIED_PARTS = 14;
const MOST_COMPILE_MS = 60;
const TRIAL_TIMEOUT_MS = 700;
const TRIAL = `
  const pattern = new RegExp(...JSON.parse(require('node:fs').readFileSync(0, 'utf8')));
  const before = process.cpuUsage();
  require('node:fs').writeSync(1, 'started');
  // The second use compiles it again, to machine code.
  pattern.test('');
  pattern.test('');
  process.exit(process.cpuUsage(before).user > ${MOST_COMPILE_MS * 1000} ? 1 : 0);`;

let last = { pattern: '', isQuick: true };

/**
 * V8's time to compile a pattern doubles with each few optional parts in a row, and nothing can interrupt it. So one
 * with many is tried in another process first.
 */
export function compilesQuickly(pattern: RegExp): boolean {
  const { source, flags } = pattern;
  const parts = (source.match(OPTIONAL_PART)?.length ?? 0) * (REPEATED_GROUP.test(source) ? MOST_COPIES : 1);
  if (parts <= MOST_UNTRIED_PARTS) return true;
  if (last.pattern !== String(pattern)) {
    // Loaded here to keep it out of every run's start-up.
    const { spawnSync }: typeof import('node:child_process') = createRequire(import.meta.url)('node:child_process');
    const input = JSON.stringify([source, flags]);
    const tryFor = (timeout: number) =>
      spawnSync(process.execPath, ['-e', TRIAL], { input, timeout, killSignal: 'SIGKILL' });
    const first = tryFor(TRIAL_TIMEOUT_MS);
    // On a busy machine, Node itself may not have started by then.
    const trial = first.stdout?.length ? first : tryFor(10 * TRIAL_TIMEOUT_MS);
    last = { pattern: String(pattern), isQuick: trial.status === 0 };
  }
  return last.isQuick;
}
