// npm's `prepare`, which also runs for an install from git.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import './set-up.js';

// For a global install from git, npm prepares its temporary clone with a nested `npm install` that is global too. That
// leaves a link to the clone where the package is about to be unpacked, and the package would vanish with the clone.
const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;
if (isGitInstall && prefix) {
  const destination = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'logview');
  const isLink = lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && existsSync(destination) && realpathSync(destination) === realpathSync('.')) {
    unlinkSync(destination);
    mkdirSync(destination);
  }
}
