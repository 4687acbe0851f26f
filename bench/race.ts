import { resolve } from 'node:path';
import { peerTime, type Result, seconds } from './results.ts';
import { isInstalled, LOGVIEW, shell, timeSideBySide } from './shell.ts';

interface Contestant {
  /** The program that must be installed. */
  readonly name: string;
  readonly label?: string;
  /** Reads stdin, and writes stdout and stderr. */
  readonly command: string;
  /** Puts what it wrote elsewhere into `out` or `err`. */
  readonly afterwards?: string;
}

/** logview and its peers, doing the same work. */
export interface Race {
  readonly work: string;
  /** The file that is piped in. */
  readonly input: string | null;
  readonly args: string;
  readonly peers: readonly Contestant[];
  /** Prints the same for every contestant that selected the same records into `out` and `err`. */
  readonly digest: string;
  /** It is about the first peer. */
  readonly target: { readonly words: string; readonly speedUp: number } | null;
  readonly runs: number;
}

/** Another build's `bin/logview.js`, which this one must be no slower than. */
const BASELINE = process.env.BASELINE ? resolve(process.env.INIT_CWD ?? '.', process.env.BASELINE) : null;

function throughPipes(input: string | null, command: string, out: string, err: string): string {
  if (input === null) return `: | ${command} >${out} 2>${err}`;
  return `{ cat '${input}' | ${command} 2>&4 | cat >${out}; } 4>&1 | cat >${err}`;
}

function checkAgreement({ work, input, args, digest }: Race, peers: readonly Contestant[]): void {
  const selection = (command: string, afterwards = ':'): string =>
    shell(`set -e; ${throughPipes(input, command, 'out', 'err')}; ${afterwards}; ${digest}`);
  const own = selection(`${LOGVIEW} ${args}`);
  const other = peers.find(({ command, afterwards }) => selection(command, afterwards) !== own);
  if (other) throw new Error(`${work}: ${other.label ?? other.name} selected other records`);
}

export function runRace(race: Race): Result {
  const { work, input, args, peers, target, runs } = race;
  const present = peers.filter((peer) => isInstalled(peer.name));
  checkAgreement(race, present);
  const baseline: Contestant[] = BASELINE ? [{ name: 'the baseline', command: `node '${BASELINE}' ${args}` }] : [];
  const others = [...present, ...baseline];
  const commands = [`${LOGVIEW} ${args}`, ...others.map((other) => other.command)];
  const scripts = commands.map((command) => throughPipes(input, command, '/dev/null', '/dev/null'));
  const [own = 0, ...theirs] = timeSideBySide(scripts, runs);

  const times = others.map((other, index) => peerTime(other.label ?? other.name, theirs[index]!, own));
  const skipped = peers.filter((peer) => !present.includes(peer)).map((peer) => `${peer.name} is not installed`);
  const verdicts = [
    ...(target ? [present[0] === peers[0] ? theirs[0]! / own >= target.speedUp : null] : []),
    ...(BASELINE ? [own <= theirs.at(-1)!] : []),
  ];
  return {
    work,
    logview: seconds(own),
    peers: [...times, ...new Set(skipped)].join(', '),
    target: [target?.words, BASELINE && 'no slower than the baseline'].filter(Boolean).join(', and '),
    met: verdicts.includes(false) ? false : verdicts.includes(null) || verdicts.length === 0 ? null : true,
  };
}
