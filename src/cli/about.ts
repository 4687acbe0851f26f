import manifest from '../../package.json' with { type: 'json' };
import type { Arguments } from './arguments.ts';
import { COMPLETIONS } from './completions.ts';
import { fullHelp } from './help.ts';

/** The text for `--help`, `--version` or `--completions`. */
export function aboutLogview(args: Arguments): string {
  if (args.has('help')) return fullHelp();
  if (args.has('version')) return `logview ${manifest.version}\n`;
  return COMPLETIONS[args.value('completions') as keyof typeof COMPLETIONS]();
}
