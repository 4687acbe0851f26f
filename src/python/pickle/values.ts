import type { ExactNumber } from '../../record/log-record.ts';

/** A pickle that is refused. The message is a few words that quote nothing from it, so that repeats can be counted. */
export class PickleError extends Error {}

/** What a pickle holds. A `number` is an int, and an ExactNumber an int too large for one. */
export type PyValue = null | boolean | string | number | ExactNumber | PyFloat | PyBytes | PyName | PyContainer;

export class PyFloat {
  constructor(readonly value: number) {}
}

export class PyBytes {
  constructor(
    readonly bytes: Buffer,
    /** Python 2's `str`, which is usually text. */
    readonly maybeText = false,
  ) {}
}

/** A class or a function, by its dotted name. It is never looked up. */
export class PyName {
  constructor(readonly name: string) {}
}

/** Something that can be shared, and can hold itself. */
export abstract class PyContainer {
  /** How far the one walk over the finished value has got with it. */
  visit: 'new' | 'open' | 'done' = 'new';
}

/** A list, a tuple or a set. */
export class PyList extends PyContainer {
  constructor(public items: PyValue[]) {
    super();
  }
}

export class PyDict extends PyContainer {
  /** Keys and values in turn. */
  constructor(public items: PyValue[]) {
    super();
  }
}

/** The call that would have made an object, and what would then have been put into it. */
export class PyObject extends PyContainer {
  state: PyValue = null;
  /** What a subclass of list or dict holds. */
  contents: PyList | PyDict | null = null;

  constructor(
    readonly className: string,
    readonly args: PyList,
  ) {
    super();
  }
}

const MEBIBYTE = 1024 * 1024;

/** How many characters a pickle of this size may gain by showing shared values again. */
export function repeatAllowance(pickleBytes: number): number {
  return Math.min(MEBIBYTE + 8 * pickleBytes, 8 * MEBIBYTE);
}

/** Stands for a shared value once that allowance is spent. */
export const REPEATED = '<repeated>';
