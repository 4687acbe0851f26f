import { expect } from 'vitest';
import { runPython } from './run.ts';

/** Bytes written one character each, as in a Python bytes literal. */
export const bytes = (text: string) => Buffer.from(text, 'latin1');

/** A pickle behind the length that SocketHandler puts before it. */
export function framed(pickle: Buffer) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(pickle.length);
  return Buffer.concat([length, pickle]);
}

/** The smallest frame that is a record. */
export const frameOf = (message: string) => framed(bytes(`(dVlevelno\nI30\nsVmsg\nV${message}\ns.`));

/** What CPython's `pickle.dumps` makes of the `value` that this code sets. */
export async function pickleOf(code: string, protocol = 1) {
  const { stdoutBytes, stderr } = await runPython(
    `import pickle, sys\nsys.setrecursionlimit(5000)\n${code}\nsys.stdout.buffer.write(pickle.dumps(value, ${protocol}))`,
  );
  expect(stderr).toBe('');
  return stdoutBytes;
}
