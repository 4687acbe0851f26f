/** The low 32 bits of XXH64, which end a zstd frame. */
export interface FrameChecksum {
  update(bytes: Buffer): void;
  digest(): number;
}

let creator: Promise<() => FrameChecksum> | undefined;

async function inWebAssembly(): Promise<() => FrameChecksum> {
  const { create64 } = await (await import('xxhash-wasm')).default();
  return () => {
    const hash = create64();
    return { update: (bytes) => void hash.update(bytes), digest: () => Number(BigInt.asUintN(32, hash.digest())) };
  };
}

async function inJavaScript(): Promise<() => FrameChecksum> {
  // It calls `new Buffer`, and Node's warning of that would land among the records on stderr.
  process.noDeprecation = true;
  const { h64 } = (await import('xxhashjs')).default;
  return () => {
    const hash = h64(0);
    return { update: (bytes) => void hash.update(bytes), digest: () => hash.digest().toNumber() };
  };
}

export async function createChecksum(): Promise<FrameChecksum> {
  // WebAssembly is absent under --jitless, and cannot reserve its memory under `ulimit -v`.
  creator ??= inWebAssembly().catch(inJavaScript);
  return (await creator)();
}
