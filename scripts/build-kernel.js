import { main } from 'assemblyscript/asc';

/**
 * Compiles the kernel. It has no runtime and no data: the host gives it all of its memory.
 * @type {(outFile: string, keepsNames: boolean) => Promise<void>}
 */
export async function buildKernel(outFile, keepsNames) {
  const options = '-O3 --runtime stub --enable simd --importMemory --noExportMemory --noAssert'.split(' ');
  if (keepsNames) options.push('--debug');
  const { error, stderr } = await main(['src/kernel/assembly/kernel-exports.ts', '--outFile', outFile, ...options]);
  if (error) throw new Error(`${error.message}\n${stderr}`);
}
