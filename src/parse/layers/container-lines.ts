import { textOf } from '../../record/text-of.ts';
import { DOT, startsWith } from '../ascii.ts';
import { fieldsOf } from '../keyed/members.ts';
import { parseJsonMembers } from '../keyed/parse-json.ts';
import type { Line } from '../line.ts';
import type { Wrapper } from './wrapper.ts';

const KUBECTL = /^\[pod\/([^\s/\]]+)\/([^\s/\]]+)\](?: |$)/;
const RUNTIME = /^(\d{4}-\d\d-\d\dT[\d:]{8}(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)) (stdout|stderr) ([FP])(?: |$)/;
const NANOSECOND_STAMP = /^(\d{4}-\d\d-\d\dT[\d:]{8}\.\d{9}(?:Z|[+-]\d\d:\d\d))(?: |$)/;

function peelMatch(line: Line, pattern: RegExp, maxBytes: number): RegExpExecArray | null {
  const match = pattern.exec(line.bytes.toString('latin1', line.start, Math.min(line.end, line.start + maxBytes)));
  if (match) line.start += match[0].length;
  return match;
}

function startsWithIsoTime({ bytes, start, end }: Line): boolean {
  return end - start >= 29 && bytes[start + 10] === 0x54;
}

/** `[pod/web-5d9/app] text`, from `kubectl logs --prefix`. */
export const kubectlPrefix: Wrapper = {
  firstByte: /\[/,
  peel(line) {
    const match = startsWith(line.bytes, line.start, line.end, '[pod/') && peelMatch(line, KUBECTL, 400);
    if (!match) return null;
    const [pod, container] = [match[1]!, match[2]!];
    const origin = `${pod}/${container}`;
    return { fields: Object.entries({ pod, container }), origin, label: origin };
  },
};

/** `2026-03-01T12:00:00.123456789Z stdout F text`, as containerd and CRI-O store it. `P` marks part of a line. */
export const runtimeLine: Wrapper = {
  firstByte: /[12]/,
  peel(line) {
    if (!startsWithIsoTime(line)) return null;
    let timeEnd = line.start + 20;
    while (timeEnd < line.start + 36 && line.bytes[timeEnd] !== 0x20) timeEnd++;
    const match = startsWith(line.bytes, timeEnd, line.end, ' std') && peelMatch(line, RUNTIME, 48);
    if (!match) return null;
    return { fields: [['stream', match[2]!]], origin: match[2]!, time: match[1]!, isPartial: match[3] === 'P' };
  },
};

/** The time that `docker logs -t` and `kubectl logs --timestamps` put first, always with nine decimals. */
export const addedTimestamp: Wrapper = {
  firstByte: /[12]/,
  peel(line) {
    const { bytes, start } = line;
    if (!startsWithIsoTime(line) || bytes[start + 19] !== DOT) return null;
    const zone = bytes[start + 29];
    const match = (zone === 0x5a || zone === 0x2b || zone === 0x2d) && peelMatch(line, NANOSECOND_STAMP, 40);
    return match ? { fields: [], time: match[1]! } : null;
  },
};

export function mayBeDockerJson(bytes: Buffer, start: number, end: number): boolean {
  return startsWith(bytes, start, end, '{"log":');
}

/** `{"log":"text\n","stream":"stdout","time":"…"}`, Docker's json-file. With no line end, it is part of a line. */
export const dockerJsonLine: Wrapper = {
  firstByte: /\{/,
  peel(line) {
    const { bytes, start, end } = line;
    if (!mayBeDockerJson(bytes, start, end)) return null;
    const members = parseJsonMembers(textOf(bytes, start, end));
    const fields = members && fieldsOf(members);
    const [log, stream, time] = ['log', 'stream', 'time'].map((key) => fields?.get(key));
    if (!fields || typeof log !== 'string' || typeof stream !== 'string' || typeof time !== 'string') return null;
    fields.delete('log');
    fields.delete('time');
    const inside = Buffer.from(log);
    line.setText(inside, 0, inside.length);
    line.dropColours();
    // Log shippers add keys of their own, and many strip the line end.
    const isFromDocker = fields.size === (fields.has('attrs') ? 2 : 1);
    return { fields: [...fields], origin: stream, time, isPartial: isFromDocker && !log.endsWith('\n') };
  },
};
