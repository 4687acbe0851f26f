/** One line of the table that `npm run bench` prints. */
export interface Result {
  readonly work: string;
  readonly logview: string;
  readonly peers: string;
  readonly target: string;
  /** Null when the peer that the target names is not installed, or there is no target. */
  readonly met: boolean | null;
}

export const TABLE_HEAD = '| work | logview | peers | target | met |\n|---|---|---|---|---|';

export function tableRow({ work, logview, peers, target, met }: Result): string {
  return `| ${work} | ${logview} | ${peers} | ${target} | ${met === null ? '' : met ? 'yes' : '**no**'} |`;
}

export function seconds(value: number): string {
  return value < 0.1 ? `${(value * 1000).toFixed(0)} ms` : `${value.toFixed(2)} s`;
}

/** A peer's time, with how many times as long as logview's it is. */
export function peerTime(name: string, peerSeconds: number, ownSeconds: number): string {
  return `${name} ${seconds(peerSeconds)} (${(peerSeconds / ownSeconds).toFixed(1)}×)`;
}
