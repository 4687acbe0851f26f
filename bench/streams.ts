import { peerTime, type Result, seconds } from './results.ts';
import { isInstalled, LOGVIEW, shell, timeSideBySide, workload } from './shell.ts';

interface Contestant {
  /** The command that must be installed. */
  readonly name: string;
  readonly label?: string;
  readonly script: string;
}

interface Race {
  readonly work: string;
  readonly own: string;
  /** The target is about the first. */
  readonly peers: readonly Contestant[];
  /** Prints the same for every contestant that selected the same records into `out` and `err`. */
  readonly digest: string;
  readonly target: string;
  readonly neededSpeedUp: number;
  readonly runs: number;
}

function splitInAwk(highOutput: string): string {
  const isHigh = '$3 == "WARNING" || $3 == "ERROR" || $3 == "CRITICAL"';
  return `mawk -F ' - ' '/^[0-9]/ { high = ${isHigh} } { if (high) print > "${highOutput}"; else print }'`;
}

function races(records: number): Race[] {
  const [text, json] = [workload('text', records), workload('json', records)];
  return [
    {
      work: '`--split`, text, from a pipe',
      own: `cat '${text}' | ${LOGVIEW} --split >out 2>err`,
      peers: [
        { name: 'mawk', script: `cat '${text}' | ${splitInAwk('/dev/stderr')} >out 2>err` },
        { name: 'mawk', label: 'mawk to a named file', script: `cat '${text}' | ${splitInAwk('err')} >out` },
      ],
      digest: 'cksum out err',
      target: 'as fast as mawk',
      neededSpeedUp: 1,
      runs: 5,
    },
    {
      work: '`-l warning`, JSON',
      own: `${LOGVIEW} -l warning '${json}' >out`,
      peers: [
        { name: 'bunyan', script: `bunyan -l warn -0 '${json}' >out` },
        { name: 'jq', script: `jq -c 'select(.level >= 40)' '${json}' >out` },
      ],
      digest: 'cksum out',
      target: '3× bunyan',
      neededSpeedUp: 3,
      runs: 5,
    },
    {
      work: '`-o pretty --color always`, JSON',
      own: `${LOGVIEW} -o pretty --color always '${json}' >out`,
      peers: [
        { name: 'bunyan', script: `bunyan --color '${json}' >out` },
        { name: 'pino-pretty', script: `pino-pretty --colorize <'${json}' >out` },
      ],
      digest: `grep -aoE '(order|payment) [0-9]+' out | cksum`,
      target: '3× bunyan',
      neededSpeedUp: 3,
      runs: 7,
    },
    {
      work: 'start-up of `--split`',
      own: `: | ${LOGVIEW} --split >out`,
      peers: [{ name: 'node', label: '`node -e 0`', script: ': | node -e 0 >out' }],
      digest: 'cksum out',
      target: 'within 2× the time',
      neededSpeedUp: 0.5,
      runs: 21,
    },
  ];
}

function runRace({ work, own, peers, digest, target, neededSpeedUp, runs }: Race): Result {
  const present = peers.filter((peer) => isInstalled(peer.name));
  const selected = shell(`${own}; ${digest}`);
  for (const peer of present) {
    if (shell(`${peer.script}; ${digest}`) !== selected)
      throw new Error(`${work}: ${peer.name} selected other records`);
  }
  const [ownSeconds = 0, ...peerSeconds] = timeSideBySide([own, ...present.map((peer) => peer.script)], runs);
  const times = present.map((peer, index) => peerTime(peer.label ?? peer.name, peerSeconds[index]!, ownSeconds));
  const skipped = peers.filter((peer) => !present.includes(peer)).map((peer) => `${peer.name} is not installed`);
  const met = present[0] === peers[0] ? peerSeconds[0]! / ownSeconds >= neededSpeedUp : null;
  return { work, logview: seconds(ownSeconds), peers: [...times, ...new Set(skipped)].join(', '), target, met };
}

function tenTimesOver(records: number): string {
  return `for copy in {1..10}; do cat '${workload('text', records)}'; done`;
}

function scaling(records: number): Result {
  const split = `${LOGVIEW} --split >/dev/null 2>&1`;
  const scripts = [`cat '${workload('text', records)}' | ${split}`, `${tenTimesOver(records)} | ${split}`];
  const [once = 0, tenfold = 0] = timeSideBySide(scripts, 3);
  const logview = `${(tenfold / once).toFixed(1)}× the time`;
  return { work: '`--split`, ten times the input', logview, peers: '', target: 'about 10×', met: tenfold / once <= 11 };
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
  const json = `'${workload('json', records)}'`;
  yield peakMemory('peak memory, two JSON files merged as `pretty`', ':', `-o pretty ${json} ${json}`);
  shell('rm -f out err');
}
