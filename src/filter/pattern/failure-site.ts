import { traceRoles } from '../../record/trace-roles.ts';

/** Stands for the type of an exception that names none. */
export const UNNAMED_FAILURE = 'failure';

const MAX_LINES = 400;
const EXAMINED_LENGTH = 500;
const PYTHON_FRAME = /^[\s|>]*File "(?<file>[^"]*)", line (?<line>\d+)(?:, in (?<name>.+))?/;
/** Node and Java, Node without a function, .NET, and Go. */
const OTHER_FRAMES = [
  /^\s+at (?:async )?(?<name>[^(]+?) ?\((?<file>[^()]*?)(?::(?<line>\d+))?(?::\d+)?\)(?! in )/,
  /^\s+at (?:async )?(?<file>\S+?):(?<line>\d+):\d+/,
  /^\s+at (?<name>[^(]+)\(.*\) in (?<file>.*):line (?<line>\d+)/,
  /^\t(?<file>\S+\.go):(?<line>\d+)/,
];
const ERROR_TYPE =
  /^[\s|]*(?:Exception in thread "[^"]*" |Uncaught |Caused by: )?([A-Za-z_$][\w.$<>]*)(?: \[\w+\])?(?::|$)/;

/** Without its line where the function has a name, since a deploy moves lines and that makes no failure new. */
function describeFrame(frame: string): string | null {
  const found = [PYTHON_FRAME, ...OTHER_FRAMES].map((pattern) => pattern.exec(frame)?.groups).find(Boolean);
  if (!found) return null;
  const { file = '', line, name } = found;
  const path = file.split(/[\\/]/).slice(-2).join('/').replace(/^\//, '');
  return name && !name.includes('<') ? `in ${name.trim()} (${path})` : `at ${path}${line ? `:${line}` : ''}`;
}

/**
 * An exception's type and the innermost frame of the program's own code, as in `KeyError in pay (shop/api.py)`.
 * Null when the text has no frame to go by.
 */
export function failureSite(exception: string): string | null {
  const all = exception.split('\n');
  const kept = all.length > MAX_LINES ? [...all.slice(0, MAX_LINES / 2), ...all.slice(-MAX_LINES / 2)] : all;
  let lines = kept.map((line) => line.slice(0, EXAMINED_LENGTH));
  // Python prints the innermost frame last, and of chained exceptions the one that was logged last.
  const isPython = lines.some((line) => PYTHON_FRAME.test(line));
  if (isPython)
    lines = lines.slice(
      Math.max(
        0,
        lines.findLastIndex((line) => /^\S*Traceback \(/.test(line)),
      ),
    );
  const roles = traceRoles(lines);
  const innermost = (wanted: string): string | undefined => {
    const frames = lines.filter((line, index) => roles[index] === wanted && describeFrame(line) !== null);
    return frames.at(isPython ? -1 : 0);
  };
  const frame = innermost('own-frame') ?? innermost('library');
  if (frame === undefined) return null;
  const from = isPython ? lines.findLastIndex((line) => PYTHON_FRAME.test(line)) : 0;
  const error = lines.find((line, index) => index >= from && roles[index] === 'error' && ERROR_TYPE.test(line));
  return `${error === undefined ? UNNAMED_FAILURE : ERROR_TYPE.exec(error)![1]} ${describeFrame(frame)}`;
}
