// Brings a checkout up to date: installs what the lock file names, and builds what has changed.
// It uses only Node's own modules, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BUILT_FROM = ['bin', 'src', 'components', 'scripts'];

/** @type {(path: string) => any} */
function readJson(path) {
  try {
    return JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
  } catch {
    return {};
  }
}

/** @type {() => boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) =>
      readJson(`node_modules/${name}/package.json`).version === (packages?.[`node_modules/${name}`]?.version ?? null),
  );
}

/** @type {() => boolean} */
function isBuilt() {
  /** @type {(path: string) => number} */
  const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = BUILT_FROM.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)),
  );
  const builtAt = changedAt('dist/main.cjs');
  return [...sources, 'package.json', 'package-lock.json'].every((path) => changedAt(path) <= builtAt);
}

/** @type {(command: string, args: string[]) => void} */
function run(command, args) {
  // During `npm install -g`, these would send our own install to the global folder too.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|omit|dry_run)$/i.test(name)),
  );
  // Stdin and stdout belong to the logview that may be started next.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status } = spawnSync(command, args, { cwd: ROOT, env, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
if (!isBuilt()) run(process.execPath, ['scripts/build.js']);
