import { createContext, Script } from 'node:vm';
import { errorCode } from '../record/problems.ts';

let sandbox: { context: { work?: () => void }; call: Script } | undefined;

/**
 * Runs `work`, and answers false if it had to be interrupted. Only a script's timeout can stop a regular expression
 * that is backtracking. The limit is on processor time, so that a busy machine does not make honest work look endless.
 */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  sandbox ??= { context: createContext({}), call: new Script('work()') };
  sandbox.context.work = work;
  for (let timeout = milliseconds; ; timeout *= 2) {
    const before = process.cpuUsage();
    try {
      sandbox.call.runInContext(sandbox.context, { timeout });
      return true;
    } catch (error) {
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      const { user, system } = process.cpuUsage(before);
      if ((user + system) / 1000 >= milliseconds * 0.7) return false;
    }
  }
}
