import { basename } from 'node:path';
import type { Reporter } from '../record/problems.ts';
import type { AgentNotice } from './agent-notices.ts';
import { restrictsFiles } from './node/node-environment.ts';

/** Long enough for a launcher to reach the program. */
const PATIENCE_MS = 3000;

/** Whether an agent has got into a command, and why not. */
export class Arrival {
  /** For the status line; null while it is too early to say. */
  state: 'attached' | 'not attached' | null = null;
  private hasSeenNode = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly argv: readonly string[],
    private readonly reporter: Reporter,
  ) {}

  startWaiting(): void {
    this.timer = setTimeout(() => this.complain(this.likelyCause()), PATIENCE_MS).unref();
  }

  take({ kind, detail }: AgentNotice): void {
    if (kind === 'attached') this.state = 'attached';
    else if (kind === 'node') this.hasSeenNode = true;
    else if (kind === 'too-old') this.complain(`Python ${detail} is too old: --attach needs 3.9 or later`);
    else if (kind === 'failed') this.complain(`the agent could not start: ${detail}`);
  }

  end(wasStarted: boolean): void {
    clearTimeout(this.timer);
    if (wasStarted) this.complain(this.likelyCause());
  }

  private complain(cause: string): void {
    if (this.state !== null) return;
    this.state = 'not attached';
    this.reporter.note(`not attached: ${cause}`);
  }

  private likelyCause(): string {
    const option = isolatingOption(this.argv);
    if (option !== null) return `python -${option} skips logview's start-up hook: run it without -${option}`;
    if (restrictsFiles(this.argv)) return "Node's --permission keeps the agent out: run it without that option";
    if (this.hasSeenNode) return 'Node has loaded none of pino, winston and debug from node_modules: its text is read';
    return 'no Python or Node has loaded the agent: -I, -E, -S, a replaced PYTHONPATH or NODE_OPTIONS, sudo or a container keep it out';
  }
}

function isolatingOption(argv: readonly string[]): string | null {
  const interpreter = argv.findIndex((word) => /^(python|pypy)/.test(basename(word)));
  if (interpreter === -1) return null;
  for (const word of argv.slice(interpreter + 1)) {
    const option = /^-[bBdiOPqsuv]*([IES])/.exec(word)?.[1];
    if (option !== undefined) return option;
    if (!/^-[bBdiOPqsuv]+$/.test(word)) break;
  }
  return null;
}
