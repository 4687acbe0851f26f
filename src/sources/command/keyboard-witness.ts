import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

const DYING_MS = 200;

/**
 * Tells Ctrl-C, which a terminal sends to logview's whole process group, from a `kill` meant for logview alone. Node
 * does not say who sent a signal, so an idle process in the group is watched: it dies only of the first kind.
 */
export class KeyboardWitness {
  private witness = startWitness();
  private isDismissed = false;

  /** Whether the signal that logview has just got went to the whole group. */
  async sawSignal(): Promise<boolean> {
    const { witness } = this;
    if (witness.signalCode === null)
      await Promise.race([once(witness, 'exit'), sleep(DYING_MS).then(() => nextTurn())]);
    if (witness.signalCode === null) return false;
    if (witness === this.witness && !this.isDismissed) this.witness = startWitness();
    return true;
  }

  dismiss(): void {
    this.isDismissed = true;
    this.witness.stdin?.destroy();
  }
}

/** It ends by itself when logview does, since its stdin closes. */
function startWitness(): ChildProcess {
  const witness = spawn('/bin/sh', ['-c', 'ulimit -c 0; read line'], { stdio: ['pipe', 'ignore', 'ignore'] });
  return witness.on('error', () => {});
}
