import manifest from '../../package.json' with { type: 'json' };
import type { Arguments } from './arguments.ts';
import { COMPLETIONS } from './completions.ts';
import { fullHelp } from './help.ts';

/** The text for `--help`, `--version` or `--completions`. */
export function aboutLogview({ given }: Arguments): string {
  if (given.has('help')) return fullHelp();
  if (given.has('version')) return `logview ${manifest.version}\n`;
  return COMPLETIONS[given.get('completions')!.at(-1) as keyof typeof COMPLETIONS]();
}
