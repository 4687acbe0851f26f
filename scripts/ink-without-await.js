import { readFileSync } from 'node:fs';

const NAMESPACE = 'ink-without-await';

/** @type {Record<string, string>} */
const STAND_INS = {
  yoga: `import { loadYoga } from 'yoga-layout/load';
    let Yoga;
    export { Yoga as default };
    export async function startYoga() { Yoga = await loadYoga(); }`,
  // `import()` waits for a module that has a `then`.
  drawer: `import './src/cli/main.ts';
    import * as drawer from './src/viewer/ink-drawer.tsx';
    import { startYoga } from 'yoga-layout';
    export const then = (resolve, reject) => startYoga().then(() => resolve(drawer), reject);`,
};

/**
 * A script cannot await at its top level. Ink does so for React's developer tools, which are left out, and for its
 * layout engine, Yoga, which here starts when our drawer is imported.
 * @type {import('esbuild').Plugin}
 */
export const inkWithoutAwait = {
  name: NAMESPACE,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^yoga-layout$/ }, () => ({ path: 'yoga', namespace: NAMESPACE }));
    onResolve({ filter: /\/ink-drawer\.tsx$/, namespace: 'file' }, () => ({ path: 'drawer', namespace: NAMESPACE }));
    onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({ contents: STAND_INS[path], resolveDir: '.' }));
    onLoad({ filter: /[\\/]ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('isDev()', 'false'),
    }));
  },
};
