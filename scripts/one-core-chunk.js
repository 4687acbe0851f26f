import { resolve } from 'node:path';

const NAMESPACE = 'beside-core';

/**
 * esbuild makes a chunk for each set of entry points that share a module, which scatters what every run needs over
 * dozens of files. When each entry point and lazy module of ours also imports the core, all of the core lands in one.
 * @type {(core: string) => import('esbuild').Plugin}
 */
export function oneCoreChunk(core) {
  return {
    name: 'one-core-chunk',
    setup(build) {
      build.onResolve({ filter: /^\..*\.tsx?$/ }, ({ kind, path, resolveDir }) =>
        kind === 'dynamic-import' || kind === 'entry-point'
          ? { path: resolve(resolveDir, path), namespace: NAMESPACE }
          : null,
      );
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: `import ${JSON.stringify(resolve(core))}; export * from ${JSON.stringify(path)};`,
        resolveDir: '.',
      }));
    },
  };
}
