import { createContext, Script } from 'node:vm';
import { errorCode } from '../../record/problems.ts';

let sandbox: { context: { work?: () => void }; call: Script } | undefined;

/** Runs `work`, and answers false if it was cut off. Only a script's timeout can stop a regular expression. */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  sandbox ??= { context: createContext({}), call: new Script('work()') };
  sandbox.context.work = work;
  try {
    sandbox.call.runInContext(sandbox.context, { timeout: Math.ceil(milliseconds) });
    return true;
  } catch (error) {
    // Backtracking can also run out of stack.
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' || error instanceof RangeError) return false;
    throw error;
  } finally {
    sandbox.context.work = undefined;
  }
}

export function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
