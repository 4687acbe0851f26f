import { transform } from 'esbuild';

const EXPORTS_AT_END = /\bexport ?\{([^{}]*)\};\s*(?=$|\/\*!)/;

/**
 * esbuild's own CommonJS exports are getters that share one function, which V8 cannot inline into a hot loop.
 * @type {(statement: string, list: string) => string}
 */
function asGetters(_, list) {
  const getters = (list.match(/[^,\s][^,]*/g) ?? []).map((entry) => {
    const [local, exported = local] = entry.trim().split(' as ');
    return `get ${exported}() { return ${local}; }`;
  });
  return `module.exports = { __esModule: true, ${getters.join(', ')} };`;
}

/**
 * esbuild splits only ES modules, and V8's code cache serves only scripts. This turns one into the other: a script
 * whose value is a function, which `bin/logview.js` calls.
 * @type {(chunk: string, isReadable: boolean) => Promise<string>}
 */
export async function chunkScript(chunk, isReadable) {
  const { code } = await transform(chunk.replace(EXPORTS_AT_END, asGetters), {
    format: 'cjs',
    target: 'node20',
    minify: !isReadable,
    define: { 'import.meta.url': 'mainUrl' },
    // A cached script has no `import()`, so that becomes `require` in a promise.
    supported: { 'dynamic-import': false },
  });
  return `(function (require, mainUrl) { 'use strict'; const module = {}; ${code}return module.exports; })`;
}
