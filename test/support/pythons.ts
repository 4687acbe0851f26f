// The interpreters that tests and benchmarks run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const PYTHON = process.env.PYTHON ?? 'python3';

/** Python 3.14, with the latest loguru and structlog, where `.ci/install` has put it. */
export const NEW_PYTHON = [
  fileURLToPath(new URL('../../node_modules/.cache/python3.14/bin/python', import.meta.url)),
].find(existsSync);

/** An interpreter that can import this module, if there is one. */
export function pythonWith(module: string) {
  const check = `import importlib.util as u, sys; sys.exit(not u.find_spec("${module}"))`;
  return [PYTHON, '/usr/bin/python3'].find((python) => spawnSync(python, ['-c', check]).status === 0);
}

/** The interpreters that have this library: the system's version, and the latest. */
export const pythonsWith = (module: string) =>
  [pythonWith(module), NEW_PYTHON].filter((python) => python !== undefined);
