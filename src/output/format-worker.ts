// The program of the second thread.
import { isDeepStrictEqual } from 'node:util';
import { workerData } from 'node:worker_threads';
import { parseArguments } from '../cli/arguments.ts';
import { readSettings } from '../cli/settings.ts';
import { createParser } from '../parse/create-parser.ts';
import { wholeOf } from '../record/join-slices.ts';
import { chooseForm, formatSlice } from './record-form.ts';
import { DECLINED, type Job, type ThreadData } from './thread-protocol.ts';

const MOST_BYTES_A_CHARACTER = 3;

const data: ThreadData = workerData;
const args = parseArguments(data.argv);
const form = (await chooseForm(args, data.isTerminal, createParser(readSettings(args, Date.now()).parse)))!;
const output = Buffer.from(data.output.buffer);

function perform({ batch, widths }: Job): number {
  if (form.widths) Object.assign(form.widths, widths);
  let [length, fits] = [0, true];
  formatSlice(form, wholeOf({ ...batch, bytes: Buffer.from(batch.bytes.buffer) }), (text) => {
    fits &&= length + text.length * MOST_BYTES_A_CHARACTER <= output.length;
    if (fits) length += output.write(text, length);
  });
  // A column that grew must grow for the main thread too.
  return fits && isDeepStrictEqual(form.widths, widths) ? length : DECLINED;
}

function report(outcome: number): void {
  Atomics.store(data.outcome, 0, outcome);
  Atomics.notify(data.outcome, 0);
}

data.jobs.on('message', (job: Job) => report(perform(job)));
report(0);
