import { readdirSync, readFileSync } from 'node:fs';
import { explainRecord } from '../../src/explain/explain-record.ts';
import { LevelNames } from '../../src/record/levels.ts';
import { UsageError } from '../../src/record/problems.ts';
import { parseConfigDocument } from '../../src/route/config/config-document.ts';
import { interpret } from '../../src/route/config/configuration.ts';

const FOLDER = new URL('../../fixtures/configs/', import.meta.url);

export const seeds: Buffer[] = readdirSync(FOLDER).map((name) => readFileSync(new URL(name, FOLDER)));

/** Any bytes are either a configuration that can be checked and explained, or a mistake. No destination is opened. */
export async function check(input: Buffer): Promise<void> {
  try {
    const levelNames = new LevelNames();
    const configuration = interpret(await parseConfigDocument('fuzzed', input), levelNames);
    configuration.findings();
    explainRecord(configuration.setup, 'shop.db', 10, levelNames);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
  }
}
