// usage: npm run fuzz -- [SECONDS_FOR_EACH_TARGET] [TARGET...]
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { mutations } from './mutate.ts';
import { FOUND, loadTarget, TARGET_NAMES } from './targets.ts';

const SLOW_MS = 2000;
const [seconds = '10', ...chosen] = process.argv.slice(2);
const seed = Number(process.env.SEED ?? Date.now() % 1e9);

async function fuzz(name: string) {
  const { seeds, check } = await loadTarget(name);
  const deadline = Date.now() + Number(seconds) * 1000;
  let tried = 0;
  for (const input of mutations(seeds, seed)) {
    const started = Date.now();
    if (started > deadline) break;
    tried++;
    try {
      await check(Buffer.from(input));
      if (Date.now() - started > SLOW_MS) throw new Error(`${input.length} bytes took ${Date.now() - started} ms`);
    } catch (error) {
      const file = new URL(`${name}.${seed}-${tried}.bin`, FOUND);
      mkdirSync(FOUND, { recursive: true });
      writeFileSync(file, input);
      console.log(`${name}: FAILED on ${fileURLToPath(file)}\n`, error);
      process.exitCode = 1;
      return;
    }
  }
  console.log(`${name}: ${tried} inputs, no fault`);
}

console.log(`SEED=${seed}`);
for (const name of chosen.length > 0 ? chosen : TARGET_NAMES) await fuzz(name);
