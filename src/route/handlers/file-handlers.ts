import { EOL } from 'node:os';
import { normalize } from 'node:path';
import { type TextEncoding, textEncodingFor } from '../../python/codecs.ts';
import { type ConfigNode, suggest } from '../config/config-node.ts';
import type { FileMode } from '../outlets/log-file.ts';
import { type HandlerClass, type HandlerPlan, terminatorOf } from './handler.ts';
import { END_OF_DAY, ROLLOVER_UNITS, RolloverSchedule } from './rollover-schedule.ts';
import { isNumberedBackup, type Rotate, rotateBySize, rotateByTime } from './rotation.ts';
import { consolePlan } from './stream-handler.ts';

/** What sets one class of file handler apart. */
interface Variation {
  readonly mode?: FileMode;
  readonly createRotate?: () => Rotate;
  readonly ownsBackup?: (suffix: string) => boolean;
}

// How the one syntax that has a time of day hands it over.
const TOML_TIME = /^\d\d:\d\d:\d\d\.\d{3}$/;
const COMMON_ENCODINGS = ['utf-8', 'utf-8-sig', 'utf-16', 'latin-1', 'ascii', 'cp1252'];

function modeOf(node: ConfigNode): FileMode {
  if (node.given?.text().includes('b')) node.refusedByPython(`${node.quoted} is a binary mode`, 'leave the b out');
  return node.given?.choice(['a', 'w', 'x'], 'a mode for writing', node.text().replace(/[+tb]/g, '')) ?? 'a';
}

function encodingOf(handler: ConfigNode): TextEncoding {
  const node = handler.get('encoding');
  const name = node.given?.text() ?? 'utf-8';
  const encoding = textEncodingFor(name, handler.get('errors').given?.text() ?? 'strict');
  return (
    encoding ??
    node.fail(`${node.quoted} is not an encoding that logview can write: ${suggest(name, COMMON_ENCODINGS)}`)
  );
}

function filePlan(
  node: ConfigNode,
  { mode = modeOf(node.get('mode')), createRotate, ownsBackup }: Variation,
): HandlerPlan {
  const path = normalize(node.get('filename').text());
  const terminator = terminatorOf(node);
  const { mark, encode } = encodingOf(node);
  const delay = node.get('delay').flag();
  // The usual way to reach a container's log.
  if (path === '/dev/stdout' || path === '/dev/stderr')
    return consolePlan(path === '/dev/stdout' ? 'stdout' : 'stderr', terminator);
  return {
    target: path,
    file: { path, ownsBackup },
    open({ outlets, format }) {
      const file = outlets.file(path);
      if (encode) file.lineEnd = encode('\n');
      let rotate = createRotate?.();
      if (!delay) file.open(mode);
      return {
        emit(entry) {
          if (!file.open(mode)) return;
          const text = format(entry);
          try {
            if (file.regularStats) rotate?.(file, entry, text);
          } catch (error) {
            // Trying again would push every backup out, one for each record.
            rotate = undefined;
            file.fail('rotate', error);
          }
          if (!file.open('a')) return;
          const line = EOL === '\n' ? text + terminator : (text + terminator).replaceAll('\n', EOL);
          if (mark && file.size === 0) file.writeRecord(Buffer.concat([mark, encode?.(line) ?? Buffer.from(line)]));
          else file.writeRecord(encode?.(line) ?? line);
        },
      };
    },
  };
}

export const FILE_HANDLER: HandlerClass = {
  parameters: ['filename', 'mode', 'encoding', 'delay', 'errors'],
  properties: ['terminator'],
  plan: (node) => filePlan(node, {}),
};

export const WATCHED_FILE_HANDLER: HandlerClass = {
  ...FILE_HANDLER,
  plan: (node) => filePlan(node, { createRotate: () => (file) => file.releaseIfMoved() }),
};

export const ROTATING_FILE_HANDLER: HandlerClass = {
  parameters: ['filename', 'mode', 'maxBytes', 'backupCount', 'encoding', 'delay', 'errors'],
  properties: ['terminator'],
  plan(node) {
    const maxBytes = node.get('maxBytes').given?.number() ?? 0;
    const backupCount = node.get('backupCount').given?.number() ?? 0;
    if (maxBytes <= 0) return filePlan(node, {});
    if (backupCount <= 0) return filePlan(node, { mode: 'a' });
    return filePlan(node, {
      mode: 'a',
      createRotate: () => rotateBySize(maxBytes, backupCount),
      ownsBackup: (suffix) => isNumberedBackup(suffix, backupCount),
    });
  },
};

/** Seconds after midnight, from `HH:MM[:SS]` or from `datetime.time` as a factory. */
function timeOfDay(node: ConfigNode): number {
  const [hour = -1, minute = 0, second = 0] =
    node.value instanceof Map
      ? ['hour', 'minute', 'second'].map((unit) => node.get(unit).given?.number() ?? 0)
      : (/^\d\d?:\d\d(:\d\d)?/.exec(node.text())?.[0].split(':').map(Number) ?? []);
  if (hour < 0 || hour > 23 || minute > 59 || second > 59)
    node.fail(`${node.quoted} is not a time of day: write it like "02:30"`);
  return (hour * 60 + minute) * 60 + second;
}

export const TIMED_ROTATING_FILE_HANDLER: HandlerClass = {
  parameters: ['filename', 'when', 'interval', 'backupCount', 'encoding', 'delay', 'utc', 'atTime', 'errors'],
  properties: ['terminator'],
  plan(node) {
    const [when, atTime] = [node.get('when').given, node.get('atTime').given];
    const interval = node.get('interval').given?.number() ?? 1;
    if (interval <= 0) node.get('interval').fail(`${interval} is no interval: write 1 or more`);
    const backupCount = node.get('backupCount').given?.number() ?? 0;
    const unit = when?.choice(ROLLOVER_UNITS, 'a unit of rotation', when.text().toUpperCase()) ?? 'H';
    // Python looks at it only for these units.
    if (atTime && /^(MIDNIGHT|W)/.test(unit) && !TOML_TIME.test(String(atTime.value))) {
      atTime.refusedByPython(
        `${atTime.quoted} is no datetime.time`,
        'set it in code, or in TOML as 02:30:00 without quotes',
      );
    }
    const schedule = new RolloverSchedule(
      unit,
      interval,
      node.get('utc').flag(),
      atTime ? timeOfDay(atTime) : END_OF_DAY,
    );
    return filePlan(node, {
      mode: 'a',
      createRotate: () => rotateByTime(schedule, backupCount),
      ownsBackup: (suffix) => backupCount > 0 && schedule.isSuffix(suffix),
    });
  },
};
