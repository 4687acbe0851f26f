import type { TraceRole } from '../../../record/trace-roles.ts';

/** Frames in a row of a stack trace, none of which is the program's own. */
export interface LibraryRun {
  /** Its first line, and the one after its last. */
  readonly start: number;
  readonly end: number;
  /** As in `12 library frames: django, asgiref`. */
  readonly summary: string;
}

const FRAME = /^[\s|]*File "|^\s+at \S|\.go:\d+/;
const LIBRARY_NAMES = [
  /.*(?:site-packages|dist-packages|node_modules)[\\/]((?:@[\w.-]+\/)?[\w-]+)/,
  /(?:(?:python|pypy)[\d.]*|Lib)[\\/](\w+)/,
  /<frozen (\w+)|\b(node):/,
  /^\s+at (?:[\w.]+\/)?(?:org\.)?(\w+)\./,
];
const MOST_NAMED = 4;

function libraryOf(frame: string): string[] {
  const match = LIBRARY_NAMES.map((pattern) => pattern.exec(frame.slice(0, 500))).find(Boolean);
  return match ? [match[1] ?? match[2]!] : [];
}

/** The runs that are worth folding. A trace without a frame of the program's own has none: they are all that it has. */
export function libraryRuns(lines: readonly string[], roles: readonly TraceRole[]): LibraryRun[] {
  const runs: LibraryRun[] = [];
  for (let start = roles.includes('own-frame') ? roles.indexOf('library') : -1; start >= 0; ) {
    let end = start;
    while (roles[end] === 'library') end++;
    const frames = lines.slice(start, end).filter((line) => FRAME.test(line));
    const names = [...new Set(frames.flatMap(libraryOf))];
    const named = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
    if (frames.length > 1)
      runs.push({ start, end, summary: `${frames.length} library frames${named && `: ${named}`}` });
    start = roles.indexOf('library', end);
  }
  return runs;
}

/** The line of the program's own frame that is nearest to the error, or -1. Only Python lists that one last. */
export function innermostOwnFrame(lines: readonly string[], roles: readonly TraceRole[]): number {
  const last = roles.lastIndexOf('own-frame');
  return lines[last]?.includes('File "') ? last : roles.indexOf('own-frame');
}
