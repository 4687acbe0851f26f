/** Bytes in order. No chunk is empty, and none changes once it has been given out. */
export type Chunks = AsyncGenerator<Buffer, void, void>;

export const NO_BYTES = Buffer.alloc(0);

const PAUSE_MS = 200;

/**
 * Reads just enough for `decide` to give an answer, which it must when `isAll`. `chunks` still has every byte.
 * `afterPause` may answer for a source that has stopped short of that.
 */
export async function peek<Answer>(
  source: Chunks,
  decide: (head: Buffer, isAll: boolean) => Answer | undefined,
  afterPause?: (head: Buffer) => Answer | undefined,
): Promise<{ answer: Answer; head: Buffer; chunks: Chunks }> {
  let head: Buffer = NO_BYTES;
  for (;;) {
    const next = source.next();
    const guess = head.length > 0 ? afterPause?.(head) : undefined;
    if (guess !== undefined && (await staysPending(next)))
      return { answer: guess, head, chunks: prepend(head, resumed(next, source)) };
    const { done, value } = await next;
    if (!done) head = head.length === 0 ? value : Buffer.concat([head, value]);
    const answer = decide(head, done === true);
    if (answer !== undefined) return { answer, head, chunks: prepend(head, source) };
  }
}

function staysPending(promise: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(true), PAUSE_MS);
    const settle = (): void => {
      clearTimeout(timer);
      resolve(false);
    };
    promise.then(settle, settle);
  });
}

async function* resumed(next: Promise<IteratorResult<Buffer, void>>, rest: Chunks): Chunks {
  const { done, value } = await next;
  if (!done) yield* prepend(value, rest);
}

export async function* prepend(head: Buffer, rest: Chunks): Chunks {
  try {
    if (head.length > 0) yield head;
    yield* rest;
  } finally {
    await rest.return();
  }
}

/** Calls `read` until it gives nothing, and has the next read under way while a chunk is being used. */
export async function* readAhead(read: () => Promise<Buffer>): Chunks {
  let next = read();
  let settled: Promise<unknown> | undefined;
  try {
    for (let chunk = await next; chunk.length > 0; chunk = await next) {
      next = read();
      settled = next.catch(() => {});
      yield chunk;
    }
  } finally {
    // The descriptor must not be closed, and its number used again, under a running read.
    await settled;
  }
}
