import { type Race, runRace } from './race.ts';
import type { Result } from './results.ts';
import { LOGVIEW, shell, timeSideBySide, workload } from './shell.ts';

const PRETTY = '-o pretty --color always';
const SAME_BYTES = 'cksum out err';
const SAME_MESSAGES = String.raw`LC_ALL=C sed 's/\x1b\[[0-9;]*m//g' out | LC_ALL=C grep -aoE '(order|payment) [0-9]+' | cksum`;

/** Where awk finds the level of a line that starts a record. */
interface AwkLayout {
  readonly separator: string;
  readonly starts: string;
  readonly level: string;
}

const PLAIN: AwkLayout = { separator: ' - ', starts: '/^[0-9]/', level: '$3' };
const VARIED: AwkLayout = { separator: ' ', starts: '/^[0-9]/', level: '$3' };
const COMPOSED: AwkLayout = { separator: ' ', starts: '$3 ~ /^[0-9]/', level: '$5' };

/** Three writers take turns, record by record. */
const ADD_COMPOSE_PREFIX = `awk 'BEGIN { split("web-1 worker-1 billing-1", names) } /^[0-9]/ { turn = NR % 3 + 1 } { printf "%-10s | %s\\n", names[turn], $0 }'`;
const ADD_CR = `awk '{ printf "%s\\r\\n", $0 }'`;

function splitRace(kind: string, input: string, { separator, starts, level }: AwkLayout, speedUp: number | null): Race {
  const isHigh = ['WARNING', 'ERROR', 'CRITICAL'].map((name) => `${level} == "${name}"`).join(' || ');
  const awk = (highOutput: string): string =>
    `mawk -F '${separator}' '${starts} { high = ${isHigh} } { if (high) print > "${highOutput}"; else print }'`;
  return {
    work: `\`--split\`, ${kind}`,
    input,
    args: '--split',
    peers: [
      { name: 'mawk', command: awk('/dev/stderr') },
      { name: 'mawk', label: 'mawk to a named file', command: awk('named'), afterwards: 'mv named err' },
    ],
    digest: SAME_BYTES,
    target: speedUp === null ? null : { words: `${speedUp}× mawk`, speedUp },
    runs: 5,
  };
}

function levelRace(kind: string, input: string, speedUp: number, others: Race['peers'] = []): Race {
  return {
    work: `\`-l warning\`, ${kind}`,
    input,
    args: '-l warning',
    peers: [{ name: 'bunyan', command: 'bunyan -l warn -0' }, ...others],
    // The peers write numbers anew, and so drop a `.0`.
    digest: String.raw`LC_ALL=C sed -E 's/("ms":[0-9]+)\.0,/\1,/' out | cksum`,
    target: { words: `${speedUp}× bunyan`, speedUp },
    runs: 5,
  };
}

function colourRace(kind: string, input: string, speedUp: number, peers: Race['peers']): Race {
  const words = speedUp === 1 ? `ahead of ${peers[0]!.label}` : `${speedUp}× ${peers[0]!.name}`;
  const work = `\`${PRETTY}\`, ${kind}`;
  return { work, input, args: PRETTY, peers, digest: SAME_MESSAGES, target: { words, speedUp }, runs: 3 };
}

const START_UP: Race = {
  work: 'start-up of `--split`',
  input: null,
  args: '--split',
  peers: [{ name: 'node', label: '`node -e 0`', command: 'node -e 0' }],
  digest: SAME_BYTES,
  target: { words: 'within 2.2× the time', speedUp: 1 / 2.2 },
  runs: 41,
};

function* races(records: number): Generator<Race> {
  const [text, variedText] = [workload('text', records), workload('varied-text', records)];
  const [json, variedJson] = [workload('json', records), workload('varied-json', records)];
  yield splitRace('varied text', variedText, VARIED, 2);
  yield splitRace('plain text', text, PLAIN, 2.5);
  shell(`${ADD_COMPOSE_PREFIX} '${variedText}' >derived`);
  yield splitRace('varied text behind a compose prefix', 'derived', COMPOSED, null);
  shell(`${ADD_CR} '${variedText}' >derived`);
  yield splitRace('varied text with CRLF', 'derived', VARIED, null);
  // The slower peers run on one workload only, to keep the whole run short.
  yield levelRace('varied JSON', variedJson, 5, [{ name: 'jq', command: `jq -c 'select(.level >= 40)'` }]);
  yield levelRace('plain JSON', json, 6);
  const bunyan = { name: 'bunyan', command: 'bunyan --color' };
  yield colourRace('varied JSON', variedJson, 5, [bunyan, { name: 'pino-pretty', command: 'pino-pretty --colorize' }]);
  yield colourRace('plain JSON', json, 7, [bunyan]);
  yield colourRace('varied text', variedText, 1, [{ name: 'tspin', label: 'tailspin', command: 'tspin --print' }]);
  yield START_UP;
}

function tenTimesOver(records: number): string {
  return `for copy in {1..10}; do cat '${workload('varied-text', records)}'; done`;
}

function scaling(records: number): Result {
  const split = `${LOGVIEW} --split >/dev/null 2>&1`;
  const scripts = [`cat '${workload('varied-text', records)}' | ${split}`, `${tenTimesOver(records)} | ${split}`];
  const [once = 0, tenfold = 0] = timeSideBySide(scripts, 3);
  const logview = `${(tenfold / once).toFixed(1)}× the time`;
  return {
    work: '`--split`, ten times the input',
    logview,
    peers: '',
    target: 'at most 10×',
    met: tenfold / once <= 10,
  };
}

const PEAK_MEMORY = `python3 -c 'import resource as r, subprocess, sys; subprocess.run(sys.argv[1:]); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)'`;
const SLOW_READER = `python3 -c 'import sys, time\ntime.sleep(3)\nwhile sys.stdin.buffer.read(1 << 20): time.sleep(0.01)'`;

function peakMemory(work: string, feeder: string, args: string): Result {
  const maxResident = Number(shell(`${feeder} | ${PEAK_MEMORY} ${LOGVIEW} ${args} 2>err | ${SLOW_READER}; cat err`));
  const megabytes = (maxResident * (process.platform === 'darwin' ? 1 : 1024)) / 1e6;
  return { work, logview: `${megabytes.toFixed(0)} MB`, peers: '', target: '150 MB', met: megabytes <= 150 };
}

export function* streamResults(records: number): Generator<Result> {
  for (const race of races(records)) yield runRace(race);
  yield scaling(records);
  yield peakMemory('peak memory, ten times the input to a slow reader', tenTimesOver(records), '');
  const json = `'${workload('varied-json', records)}'`;
  yield peakMemory('peak memory, JSON in colour to a slow reader', `cat ${json}`, PRETTY);
  yield peakMemory('peak memory, two JSON files merged as `pretty`', ':', `-o pretty ${json} ${json}`);
  shell('rm -f out err named derived');
}
