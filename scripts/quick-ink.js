import { readFileSync } from 'node:fs';

const NAMESPACE = 'quick-ink';

/** @type {Record<string, string>} */
const STAND_INS = {
  // A script cannot await at its top level, so Yoga, Ink's layout engine, starts when our drawer is imported.
  yoga: `import { loadYoga } from 'yoga-layout/load';
    let Yoga;
    export { Yoga as default };
    export async function startYoga() { Yoga = await loadYoga(); }`,
  // `import()` waits for a module that has a `then`.
  drawer: `import './src/cli/main.ts';
    import * as drawer from './src/viewer/ink-drawer.tsx';
    import { startYoga } from 'yoga-layout';
    export const then = (resolve, reject) => startYoga().then(() => resolve(drawer), reject);`,
  // Ours gives the same widths, but sets the library up only for text that needs it.
  width: String.raw`import { widthOf } from './src/render/text-width.ts';
    export default (text) => widthOf(text.replace(/\x1b\[[\d;]*m/g, ''));`,
};

/** @type {Array<[file: RegExp, old: string, replacement: string]>} */
const EDITS = [
  // React's developer tools are awaited at the top level too.
  [/[\\/]ink[\\/]build[\\/]reconciler\.js$/, 'isDev()', 'false'],
  // Yoga would load Node's whole HTTP client to decode its own `data:` URL.
  [/[\\/]yoga-wasm-base64-esm\.js$/, 'typeof fetch', '"undefined"'],
];

/**
 * Makes Ink fit to be cached, and quick to load: it loads while a file is being indexed.
 * @type {import('esbuild').Plugin}
 */
export const quickInk = {
  name: NAMESPACE,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^yoga-layout$/ }, () => ({ path: 'yoga', namespace: NAMESPACE }));
    onResolve({ filter: /\/ink-drawer\.tsx$/, namespace: 'file' }, () => ({ path: 'drawer', namespace: NAMESPACE }));
    onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      /[\\/]node_modules[\\/](ink|widest-line|cli-truncate)[\\/]/.test(importer)
        ? { path: 'width', namespace: NAMESPACE }
        : null,
    );
    onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({ contents: STAND_INS[path], resolveDir: '.' }));
    for (const [filter, old, replacement] of EDITS) {
      onLoad({ filter }, ({ path }) => {
        const source = readFileSync(path, 'utf8');
        if (!source.includes(old)) throw new Error(`${path} no longer holds ${old}`);
        return { contents: source.replaceAll(old, replacement) };
      });
    }
  },
};
