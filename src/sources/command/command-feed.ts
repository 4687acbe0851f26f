import { resolveEncoding } from '../../python/codecs.ts';
import { UsageError } from '../../record/problems.ts';
import type { Source } from '../../record/source.ts';
import type { Feed, Intake } from '../input.ts';

/** The canonical name of `--encoding`, if a command's output can be read in it. */
export function commandEncoding(name: string | null): string | null {
  const encoding = name === null ? null : resolveEncoding(name);
  if (encoding?.startsWith('utf-32')) {
    throw new UsageError(`a command's output cannot be read as ${name}: pipe it to logview instead`);
  }
  return encoding;
}

export function commandSource(name: string, encodingName: string | null): Source {
  const encoding = commandEncoding(encodingName);
  return encoding === null || encoding.startsWith('utf-') ? { name } : { name, encoding };
}

/** The way in for one of a command's streams. */
export function openCommandFeed(intake: Intake, name: string, encodingName: string | null): Feed {
  const encoding = commandEncoding(encodingName);
  const feed = intake.open(commandSource(name, encoding), { mayPrompt: true });
  if (!encoding?.startsWith('utf-16')) return feed;
  const decoder = new TextDecoder(encoding);
  return {
    ...feed,
    write: (chunk) => feed.write(Buffer.from(decoder.decode(chunk, { stream: true }))),
    end() {
      feed.write(Buffer.from(decoder.decode()));
      feed.end();
    },
  };
}
