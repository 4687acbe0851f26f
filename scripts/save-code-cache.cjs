// Preloaded into a warm-up run. As that ends, it saves what V8 has compiled, with what the caches held already.
const { renameSync, writeFileSync } = require('node:fs');

// A cache is good only for the flags that it was saved under, and a run starts with Node's own.
require('node:v8').setFlagsFromString = () => {};

process.on('exit', () => {
  const { chunks, cacheHead } = require('../bin/logview.js');
  for (const { path, source, script } of chunks.values()) {
    writeFileSync(`${path}.partial`, Buffer.concat([...cacheHead(source), script.createCachedData()]));
    renameSync(`${path}.partial`, `${path}.cache`);
  }
});
