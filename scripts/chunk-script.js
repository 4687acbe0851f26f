import { transform } from 'esbuild';

const EXPORTS_AT_END = /\bexport ?\{([^{}]*)\};\s*(?=$|\/\*!)/;
const NOT_ASCII = /[^\0-\x7f]/g;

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
 * ASCII is read faster, and takes half the memory. esbuild escapes all but regular expressions and raw templates. An
 * escape would change such a template, or what follows a backslash, so a chunk with either is left as it is.
 * @type {(code: string) => Promise<string>}
 */
async function toAscii(code) {
  const count = code.match(NOT_ASCII)?.length;
  if (!count || /\\[^\0-\x7f]/.test(code)) return code;
  const withoutTemplates = await transform(code, { supported: { 'template-literal': false } });
  if (withoutTemplates.code.match(NOT_ASCII)?.length !== count) return code;
  return code.replace(NOT_ASCII, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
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
  return `(function (require, mainUrl) { 'use strict'; const module = {}; ${await toAscii(code)}return module.exports; })`;
}
