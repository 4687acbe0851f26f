import type { Source } from '../../record/source.ts';
import type { Intake } from '../input.ts';
import { isWide } from './content/transcode.ts';
import type { Stop } from './waiting.ts';

/** What all the paths of one run share. */
export interface ReadSettings {
  readonly intake: Intake;
  readonly stop: Stop;
  /** Comes with `stop`, or later. */
  readonly pipeStop: Stop;
  onPipeLeftOpen(name: string): void;
  readonly follow: boolean;
  readonly tail: number | null;
  readonly countLines: boolean;
  readonly encoding: string | null;
  readonly chunkBytes: number;
  readonly pollMs: number;
}

export interface PathTarget {
  readonly path: string;
  readonly name: string;
  readonly label: string | undefined;
  readonly labelWidth: number;
  /** Whether it is an older part of a log that is being read too. */
  readonly isBackup: boolean;
}

export function sourceFor({ name, label, labelWidth }: PathTarget, { encoding }: ReadSettings): Source {
  // What is wide has become UTF-8 by the time that it is parsed.
  return { name, label, labelWidth, encoding: encoding === null || isWide(encoding) ? undefined : encoding };
}
