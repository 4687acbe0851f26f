import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mutations } from './mutate.ts';
import { FOUND, loadTarget, TARGET_NAMES } from './targets.ts';

test.each(TARGET_NAMES)('%s takes its seeds, what fuzzing once found, and 200 mutations', async (name) => {
  const { seeds, check } = await loadTarget(name);
  const found = (existsSync(FOUND) ? readdirSync(FOUND) : []).filter((file) => file.startsWith(`${name}.`));
  const mutated = mutations(seeds, 1);
  const inputs = [
    ...seeds,
    ...found.map((file) => readFileSync(new URL(file, FOUND))),
    ...Array.from({ length: 200 }, () => mutated.next().value),
  ];
  for (const input of inputs) await expect((async () => check(input))()).resolves.toBeUndefined();
});
