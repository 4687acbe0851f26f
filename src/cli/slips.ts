import { formatStyleOf } from '../python/format-string.ts';
import { UsageError } from '../record/problems.ts';
import type { Arguments } from './arguments.ts';

const NAMED_FORMS = ['raw', 'pretty', 'json'];

type Slip = (args: Arguments) => string | false | undefined;

const needsConfig =
  (long: string): Slip =>
  (args) =>
    args.has(long) && !args.has('config') && `--${long} needs a logging configuration: add --config FILE`;

/** Each returns the message for one command line that cannot mean what it says. */
const SLIPS: readonly Slip[] = [
  (args) => {
    const file = args.values('listen').find((address) => !/^\d*$|:/.test(address));
    return file && `--listen takes an address, and "${file}" is not one: write a PORT, or put a file before --listen`;
  },
  (args) => {
    const form = args.value('output');
    if (form === null || NAMED_FORMS.includes(form) || formatStyleOf(form) !== null) return false;
    return `--output takes raw, pretty, json or a Python format string, not "${form}": to write a file, use > FILE or --tee FILE`;
  },
  (args) =>
    args.has('tree') &&
    (args.has('split') || args.has('split-at')) &&
    '--tree prints counts and --split prints records: use one of them',
  (args) => args.command?.length === 0 && 'nothing follows --: name the command, as in logview -- python app.py',
  (args) =>
    args.has('attach') && !args.command && '--attach needs a command to run: write logview --attach -- python app.py',
  (args) => args.has('attach') && args.has('control') && '--attach and --control both set the levels: use one of them',
  (args) => args.has('check') && args.has('explain') && '--check and --explain print different things: use one of them',
  needsConfig('explain'),
  needsConfig('check'),
];

export function refuseSlips(args: Arguments): void {
  for (const slip of SLIPS) {
    const message = slip(args);
    if (message) throw new UsageError(message);
  }
}
