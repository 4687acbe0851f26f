const NAMESPACE = 'loaded-on-use';

/**
 * Puts off loading these modules of Node's until one of their members is used.
 * @type {(names: string[]) => import('esbuild').Plugin}
 */
export function loadedOnUse(names) {
  const filter = new RegExp(`^(node:)?(${names.join('|')})$`);
  return {
    name: NAMESPACE,
    setup({ onResolve, onLoad }) {
      onResolve({ filter, namespace: 'file' }, ({ path, kind }) =>
        kind === 'dynamic-import' ? null : { path: path.replace(/^(node:)?/, 'node:'), namespace: NAMESPACE },
      );
      onLoad({ filter, namespace: NAMESPACE }, async ({ path }) => ({
        contents: `for (const name of ${JSON.stringify(Object.keys((await import(path)).default))})
          Object.defineProperty(exports, name, { enumerable: true, get: () => require('${path}')[name] });`,
      }));
    },
  };
}
