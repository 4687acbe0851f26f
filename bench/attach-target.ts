// Starts attach_target.py, and attaches the built logview to it.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
export const LOGVIEW = here('../bin/logview.js');

export const versionOf = (python: string): string => spawnSync(python, ['-V'], { encoding: 'utf8' }).stdout.trim();

export class BusyProgram {
  private readonly child;
  private readonly ended: Promise<unknown[]>;
  private logged = '';

  constructor(python: string) {
    this.child = spawn(python, [here('attach_target.py')]);
    this.child.stderr.on('data', (chunk) => (this.logged += chunk));
    // That the program has ended is told by `ended`, with the reason.
    this.child.stdin.on('error', () => {});
    this.ended = once(this.child, 'close');
  }

  /** Since it was last asked, in milliseconds. */
  async longestPause(): Promise<number> {
    this.child.stdin.write('\n');
    const died = this.ended.then(([status, signal]) => {
      throw new Error(`the program has ended with ${signal ?? status}: ${this.logged.slice(-2000)}`);
    });
    return Number(await Promise.race([once(this.child.stdout, 'data'), died]));
  }

  /** In a process group of its own, as in a shell. */
  attach(env: NodeJS.ProcessEnv = {}): ChildProcess {
    const args = [LOGVIEW, '--pid', String(this.child.pid), '-l', 'shop=debug'];
    return spawn(process.execPath, args, {
      stdio: ['ignore', 'pipe', 'inherit'],
      detached: true,
      env: { ...process.env, ...env },
    });
  }

  /** How many threads and descriptors it has. */
  holdings(): string {
    return ['task', 'fd'].map((part) => readdirSync(`/proc/${this.child.pid}/${part}`).length).join();
  }

  isAsBefore(holdings: string): boolean {
    return (
      this.holdings() === holdings && /^TracerPid:\s+0$/m.test(readFileSync(`/proc/${this.child.pid}/status`, 'latin1'))
    );
  }

  /** Throws unless it ends well, and has logged exactly its own lines. */
  async finish(): Promise<void> {
    this.child.stdin.end();
    const [status] = await this.ended;
    const wrong = this.logged
      .trimEnd()
      .split('\n')
      .find((line, index) => line !== String(index + 1));
    if (status !== 0 || wrong !== undefined)
      throw new Error(`the program was harmed: status ${status}, output ${wrong}`);
  }
}
