import { resolveEncoding } from '../../python/codecs.ts';
import { UsageError } from '../../record/problems.ts';
import type { Source } from '../../record/source.ts';
import type { Feed, Intake } from '../input.ts';
import type { Service } from './services.ts';

/** The canonical name of `--encoding`, if a command's output can be read in it. */
export function commandEncoding(name: string | null): string | null {
  const encoding = name === null ? null : resolveEncoding(name);
  if (encoding?.startsWith('utf-32')) {
    throw new UsageError(`a command's output cannot be read as ${name}: pipe it to logview instead`);
  }
  return encoding;
}

export interface CommandOptions {
  /** Whether the program reads logview's stdin. Otherwise its stdin is empty, unless it `hasKeyboard`. */
  readonly passStdin: boolean;
  readonly hasKeyboard?: boolean;
  readonly encoding: string | null;
  /** With the length of the longest name among the services. */
  readonly service?: Service & { readonly labelWidth: number };
}

export function commandSource(stream: string, { service, encoding: encodingName }: CommandOptions): Source {
  const encoding = commandEncoding(encodingName);
  return {
    name: service ? `${service.name}:${stream}` : stream,
    ...(service && { service: service.name, label: service.name, labelWidth: service.labelWidth }),
    ...(encoding !== null && !encoding.startsWith('utf-') && { encoding }),
  };
}

/** The way in for one of a command's streams. */
export function openCommandFeed(intake: Intake, stream: string, options: CommandOptions): Feed {
  const encoding = commandEncoding(options.encoding);
  const feed = intake.open(commandSource(stream, options), { mayPrompt: true });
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
