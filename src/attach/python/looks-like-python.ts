import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

const INTERPRETER = /^(python|pypy)[\d.]*[dtw]?(\.exe)?$/i;
const SCRIPT = /\.py[zw]?$/i;
/** Tools that only start Python programs, and need not be written in Python themselves. */
const LAUNCHERS = new Set(['py', 'uv', 'uvx', 'poetry', 'pipenv', 'pdm', 'hatch', 'rye', 'pipx']);
// In a folder with a long name, pip starts a script with `#!/bin/sh` and names the interpreter on the second line.
const PYTHON_SHEBANG = /^#!(.*\n'''exec')?.*\b(python|pypy)/;
const SHEBANG_BYTES = 512;

/** Whether `--attach` is worth mentioning for this command. */
export function looksLikePython(argv: readonly string[]): boolean {
  const [program] = argv;
  if (program === undefined) return false;
  if (LAUNCHERS.has(basename(program)) || SCRIPT.test(program)) return true;
  return argv.some((word) => INTERPRETER.test(basename(word))) || PYTHON_SHEBANG.test(startOfProgram(program));
}

function startOfProgram(program: string): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = basename(program) === program ? folders.map((folder) => join(folder, program)) : [program];
  for (const path of candidates) {
    try {
      if (statSync(path).isFile()) return readStart(path);
    } catch {
      // Not there, or not readable: the next folder may have it.
    }
  }
  return '';
}

function readStart(path: string): string {
  const fd = openSync(path, 'r');
  try {
    const start = Buffer.alloc(SHEBANG_BYTES);
    return start.toString('latin1', 0, readSync(fd, start));
  } finally {
    closeSync(fd);
  }
}
