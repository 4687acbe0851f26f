import {
  anyOf,
  BOXED_FRAME,
  CRASH_LINE,
  ERROR_IN_LINE,
  ERROR_LINE,
  FRAME,
  GO_HEADER,
  GO_LOCATION,
  NODE_CRASH_PLACE,
  NODE_CRASH_POINTER,
  NODE_FATAL_ERROR,
  PYTHON_CHAIN_LINK,
  PYTHON_ERROR_LINE,
  PYTHON_FRAME,
  PYTHON_HEADER,
  PYTHON_HEADER_TEXT,
  PYTHON_REMOTE_HEADER,
  PYTHON_STACK_HEADER,
  RUST_HEADER,
} from './trace-lines.ts';

const HEADER = anyOf([PYTHON_HEADER, PYTHON_REMOTE_HEADER, PYTHON_STACK_HEADER, GO_HEADER, RUST_HEADER, CRASH_LINE]);
const MAX_TESTED_LENGTH = 2048;

export interface SplitText {
  readonly message: string;
  readonly exception: string | null;
}

function previewsOf(lines: readonly string[]): string[] {
  return lines.map((line) => line.slice(0, MAX_TESTED_LENGTH));
}

/** The line at which a trace starts, from `first` on, or -1. Frames start at the error that they belong to. */
function traceStart(lines: readonly string[], first: number): number {
  let errorLine = -1;
  for (let index = first; index < lines.length; index++) {
    const line = lines[index]!;
    if (HEADER.test(line) || line.trimEnd().endsWith(PYTHON_HEADER_TEXT)) return index;
    if (NODE_CRASH_PLACE.test(line) && NODE_CRASH_POINTER.test(lines[index + 2] ?? '')) return index;
    if (GO_LOCATION.test(line)) return Math.max(index - 1, first);
    if (PYTHON_FRAME.test(line)) return index;
    if (FRAME.test(line) || PYTHON_CHAIN_LINK.test(line)) {
      if (errorLine >= 0) return errorLine;
      // An error's class may have any name; Ruby puts the name last.
      return index > first && /^[\w$.]+: |\([A-Z][\w:]*\)/.test(lines[index - 1]!) ? index - 1 : index;
    }
    if (errorLine < 0 && ERROR_LINE.test(line.trimStart())) errorLine = index;
  }
  return -1;
}

/** Parts a record's lines into message and stack trace. The lines before `first` are the message's in any case. */
export function splitTrace(lines: readonly string[], first: number): SplitText {
  const previews = previewsOf(lines);
  const start = traceStart(previews, first);
  if (start < 0) return { message: lines.join('\n'), exception: null };
  let messageEnd = start;
  while (messageEnd > first && previews[messageEnd - 1]!.trim() === '') messageEnd--;
  const message = lines.slice(0, messageEnd).join('\n');
  let exception = lines.slice(start).join('\n');
  if (start > 0 && (FRAME.test(previews[start]!) || PYTHON_FRAME.test(previews[start]!))) {
    const column = previews[0]!.search(ERROR_IN_LINE);
    if (column >= 0) exception = `${message.slice(column)}\n${exception}`;
  }
  return { message, exception };
}

/** The line of a crash report that says what went wrong. */
export function errorLineOf(lines: readonly string[]): string {
  const previews = previewsOf(lines);
  let [pythonError, isBelowFrame] = [-1, false];
  previews.forEach((line, index) => {
    // The members of an exception group are indented further than the group itself.
    const outermost = line.replace(/^ {2}\| /, '');
    if (BOXED_FRAME.test(line)) isBelowFrame = true;
    else if (PYTHON_FRAME.test(line) && !line.startsWith('    |')) isBelowFrame = true;
    else if (isBelowFrame && PYTHON_ERROR_LINE.test(outermost)) [pythonError, isBelowFrame] = [index, false];
  });
  if (pythonError >= 0) return lines[pythonError]!.replace(/^ {2}\| /, '');
  if (!NODE_CRASH_PLACE.test(previews[0]!)) {
    const isRustPlace = /panicked at .*:$/.test(previews[0]!) && lines.length > 1;
    return isRustPlace ? `${lines[0]} ${lines[1]}` : (lines.find((line) => NODE_FATAL_ERROR.test(line)) ?? lines[0]!);
  }
  const thrown = previews.findIndex((line, index) => index > 2 && line.trim() !== '');
  return lines[Math.max(thrown, 0)]!;
}
