// `npm start`: sets the checkout up, then runs logview with the arguments given, or on the demo.
import './set-up.js';

// npm runs scripts in the project's folder, but file names are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('--demo');
await import(new URL('../bin/logview.js', import.meta.url).href);
