import { readdirSync } from 'node:fs';

export interface Target {
  seeds: Buffer[];
  check(input: Buffer): void | Promise<void>;
}

/** Inputs that once broke a target, as NAME.*.bin. They are tests from then on. */
export const FOUND = new URL('../../fixtures/fuzz/', import.meta.url);

export const TARGET_NAMES = readdirSync(new URL('.', import.meta.url)).flatMap(
  (file) => /^(.*)\.target\.ts$/.exec(file)?.[1] ?? [],
);

export const loadTarget = (name: string): Promise<Target> => import(`./${name}.target.ts`);
