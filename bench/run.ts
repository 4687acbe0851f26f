// usage: npm run bench -- [PART...]     RECORDS=100000 makes a quick run
// BASELINE=other/bin/logview.js times another build beside this one in the races of `streams`.
import { cpus, totalmem } from 'node:os';
import { attachResults } from './attach.ts';
import { incidentResults } from './incident.ts';
import { pickleResults } from './pickle.ts';
import { type Result, TABLE_HEAD, tableRow } from './results.ts';
import { streamResults } from './streams.ts';
import { viewerResults } from './viewer.ts';

const PARTS: Record<string, (records: number) => Iterable<Result> | AsyncIterable<Result>> = {
  streams: streamResults,
  viewer: viewerResults,
  incident: incidentResults,
  pickle: pickleResults,
  attach: attachResults,
};

const records = Number(process.env.RECORDS ?? 1_000_000);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`no part is called ${unknown}: choose from ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${records} records; ${cpus().length} × ${cpus()[0]?.model}, ${memory}; Node ${process.version}\n`);
console.log(TABLE_HEAD);
for (const name of chosen) for await (const result of PARTS[name]!(records)) console.log(tableRow(result));
