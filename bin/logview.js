#!/usr/bin/env node
// Before anything loads: until SIGUSR1 has a listener, Node answers it with a debugger.
if (process.platform !== 'win32') process.on('SIGUSR1', () => {});

const { main } = await import('../dist/main.js');
await main(process.argv.slice(2));
