import { UsageError } from '../record/problems.ts';
import type { Settings } from './settings.ts';

const needsConfig = (flag: string): string => `${flag} needs a logging configuration: add --config FILE`;

/** Each returns the message for one command line that cannot mean what it says. */
const SLIPS: ReadonlyArray<(settings: Settings) => string | false> = [
  ({ tree, split, splitAt }) =>
    tree && (split || splitAt !== null) && '--tree prints counts and --split prints records: use one of them',
  ({ command }) => command?.length === 0 && 'nothing follows --: name the command, as in logview -- python app.py',
  ({ attach, command }) =>
    attach && !command && '--attach needs a command to run: write logview --attach -- python app.py',
  ({ attach, control }) => attach && control !== null && '--attach and --control both set the levels: use one of them',
  ({ check, explain }) => check && explain !== null && '--check and --explain print different things: use one of them',
  ({ explain, config }) => explain !== null && config === null && needsConfig('--explain'),
  ({ check, config }) => check && config === null && needsConfig('--check'),
  ({ since, until }) => since !== null && until !== null && since > until && '--since is later than --until: swap them',
];

export function refuseSlips(settings: Settings): void {
  for (const slip of SLIPS) {
    const message = slip(settings);
    if (message) throw new UsageError(message);
  }
}
