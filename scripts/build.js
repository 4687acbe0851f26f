// Bundles src/ into dist/. Code splitting keeps the viewer and the configuration readers out of a stream's start-up.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: !process.env.LOGVIEW_READABLE_BUILD,
  define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
  external: ['react-devtools-core'],
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: { js: "import{createRequire as __cr}from'node:module';const require=__cr(import.meta.url);" },
  logLevel: 'warning',
  plugins: [
    {
      // A mode whose entry point does not exist yet fails when it is used, not when the rest is built.
      name: 'absent-modes',
      setup(bundler) {
        bundler.onResolve({ filter: /^\.\.\/.*\.ts$/ }, ({ importer, path, resolveDir }) =>
          importer.includes('/src/cli/') && !existsSync(`${resolveDir}/${path}`) ? { external: true } : undefined,
        );
      },
    },
  ],
});

if (existsSync('src/attach/agent')) {
  cpSync('src/attach/agent', 'dist/agent', { recursive: true, filter: (path) => !path.includes('__pycache__') });
}
