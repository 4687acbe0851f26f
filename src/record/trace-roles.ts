export type TraceRole = 'own-frame' | 'own-code' | 'library' | 'error' | 'remark';

const PYTHON_FRAME = /^[\s|]*File "([^"]*)", line \d+/;
const OTHER_FRAME = /^\s+at \S|^\t\S+\.go:\d+/;
const LIBRARY_PATH =
  /[\\/](?:site-packages|dist-packages|node_modules)[\\/]|[\\/]lib(?:64)?[\\/](?:python|pypy)[\d.]*[\\/]|\\Lib\\|^<frozen |\bnode:|\((?:<anonymous>|native|index \d+)\)|\/go\/(?:src|pkg)\//;
const LIBRARY_PACKAGE =
  /^\s+at (?:java|javax|jakarta|jdk|sun|kotlin|scala|org\.(?:springframework|apache|hibernate|junit))\./;
const REMARK =
  /^[\s|+]*(?:Traceback \(|During handling|The above exception|Exception Group Traceback|Stack \(|\.\.\. \d+ )|^[\s|+-]*\d*[ -]*$/;
const EXAMINED_LENGTH = 500;

/** What each line of a stack trace is, so that the program's own frames can stand out from those of libraries. */
export function traceRoles(lines: readonly string[]): TraceRole[] {
  let frame: { isOwn: boolean; indent: number } | null = null;
  return lines.map((whole) => {
    const line = whole.slice(0, EXAMINED_LENGTH);
    const indent = /^[\s|]*/.exec(line)![0].length;
    const path = PYTHON_FRAME.exec(line)?.[1];
    if (path !== undefined || OTHER_FRAME.test(line)) {
      frame = { isOwn: !LIBRARY_PATH.test(path ?? line) && !LIBRARY_PACKAGE.test(line), indent };
      return frame.isOwn ? 'own-frame' : 'library';
    }
    if (frame && indent > frame.indent) return frame.isOwn ? 'own-code' : 'library';
    frame = null;
    return REMARK.test(line) ? 'remark' : 'error';
  });
}
