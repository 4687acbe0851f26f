// Pickled records a second, against a receiver in Python that only unpickles and formats them. Needs a build.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Result } from './results.ts';

const LOGVIEW = [process.execPath, fileURLToPath(new URL('../bin/logview.js', import.meta.url))];
const PEER = [process.env.PYTHON ?? 'python3', '-B', fileURLToPath(new URL('pickle_peer.py', import.meta.url))];
const FORMAT = '%(asctime)s %(levelname)s %(name)s %(message)s';
const OUTPUTS = [
  { name: 'as JSON lines', options: [] },
  { name: 'as the same text', options: ['--output', FORMAT] },
];
const RUNS = 7;

/** A fifth of the other benchmarks' count of records, since a pickle is five times the size of a line. */
export async function* pickleResults(records: number): AsyncGenerator<Result> {
  const count = Math.ceil(records / 5);
  const frames = makeFrames(count);
  const commands = [
    [...PEER, 'receive'],
    ...OUTPUTS.map(({ options }) => [...LOGVIEW, '--listen', 'tcp://127.0.0.1:0', ...options]),
  ];
  const rates = commands.map((): number[] => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [index, command] of commands.entries()) rates[index]!.push(count / (await receive(command, frames)));
  }
  const [python = 0, ...own] = rates.map((runs) => runs.toSorted((left, right) => left - right)[RUNS >> 1]!);
  for (const [index, rate] of own.entries()) {
    yield {
      work: `\`--listen\`, ${count} pickled records, written ${OUTPUTS[index]!.name}`,
      logview: perSecond(rate),
      peers: `Python ${perSecond(python)} (${(rate / python).toFixed(1)}×)`,
      target: 'at least as fast',
      met: rate >= python,
    };
  }
}

function perSecond(rate: number): string {
  return `${(Math.round(rate / 100) * 100).toLocaleString('en')} a second`;
}

/** Made beforehand, because one Python process logs more slowly than either receiver reads. */
function makeFrames(count: number): Buffer {
  const [python, ...args] = PEER;
  const { status, stdout, stderr } = spawnSync(python!, [...args, 'frames', String(count)], { maxBuffer: 2 ** 31 });
  if (status !== 0) throw new Error(`could not make the frames: ${stderr}`);
  return stdout;
}

/** Seconds from the first byte sent until the receiver has written every record and left. */
async function receive([program, ...args]: readonly string[], frames: Buffer): Promise<number> {
  const receiver = spawn(program!, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  try {
    const [announcement] = await once(receiver.stderr, 'data');
    const port = Number(/127\.0\.0\.1:(\d+)/.exec(String(announcement))?.[1]);
    if (!port) throw new Error(`the receiver did not listen: ${announcement}`);
    let lines = 0;
    receiver.stdout.on('data', (chunk: Buffer) => {
      for (let at = chunk.indexOf(0x0a); at >= 0; at = chunk.indexOf(0x0a, at + 1)) lines++;
    });
    const [startedAt, left] = [performance.now(), once(receiver, 'close')];
    await once(connect(port, '127.0.0.1').end(frames).resume(), 'close');
    // Python's receiver ends with its client.
    if (program === process.execPath) receiver.kill('SIGTERM');
    const [status] = await left;
    if (status !== 0 || lines < countFrames(frames)) throw new Error(`status ${status} after ${lines} lines`);
    return (performance.now() - startedAt) / 1000;
  } finally {
    receiver.kill('SIGKILL');
  }
}

function countFrames(frames: Buffer): number {
  let count = 0;
  for (let at = 0; at < frames.length; at += 4 + frames.readUInt32BE(at)) count++;
  return count;
}
