import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { resolveEncoding } from '../input/encoding.ts';
import { describeError } from '../record/problems.ts';
import type { Input, Intake } from './input.ts';

export interface FilesOptions {
  /** `-` is stdin. */
  readonly paths: readonly string[];
  readonly merge: boolean;
  readonly follow: boolean;
  readonly tail: number | null;
  readonly encoding: string | null;
}

/** Files and stdin. */
export function createFilesInput(options: FilesOptions): Input {
  const encoding = options.encoding === null ? undefined : resolveEncoding(options.encoding);
  let stream: Readable | undefined;
  let stopped = false;
  let text = 'reading';

  async function readPath(path: string, intake: Intake): Promise<void> {
    const name = path === '-' ? 'stdin' : path;
    const feed = intake.open({ name, encoding }, { neverIdle: path !== '-' });
    stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 256 * 1024 });
    try {
      for await (const chunk of stream) {
        feed.write(chunk);
        await intake.backlog();
      }
    } catch (error) {
      if (!stopped) intake.fail(`cannot read ${name}: ${describeError(error)}`);
    }
    feed.end();
  }

  return {
    async read(intake) {
      for (const path of options.paths) if (!stopped) await readPath(path, intake);
      text = 'ended';
    },
    stop() {
      stopped = true;
      stream?.destroy();
    },
    status: () => ({ text }),
  };
}
