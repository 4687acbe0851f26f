import { createRequire } from 'node:module';

/** How much bytecode a function runs between two looks at whether to optimise it: Node 20's default, and ours. */
const USUAL_BUDGET = 67_584;
const PATIENT_BUDGET = 200_000;
/** Later versions have no such flag, and a quicker optimiser. */
const HAS_BUDGET = process.versions.v8.startsWith('11.3.');

let isPatient = false;

/** While any flag differs from how Node started, V8 refuses every code cache. */
export function setV8Flag(flag: string): void {
  // Loaded here to keep it out of every run's start-up.
  const v8: typeof import('node:v8') = createRequire(import.meta.url)('node:v8');
  v8.setFlagsFromString(flag);
}

/** Inference is hot only for a source's first lines, and optimising it takes more of the processor than it saves. */
export function delayOptimiser(): void {
  if (HAS_BUDGET && !isPatient) setV8Flag(`--interrupt-budget=${PATIENT_BUDGET}`);
  isPatient = HAS_BUDGET;
}

/** Imports a large module from its code cache, even after `delayOptimiser`. */
export async function importCached<Module>(load: () => Promise<Module>): Promise<Module> {
  if (isPatient) setV8Flag(`--interrupt-budget=${USUAL_BUDGET}`);
  isPatient = false;
  return load();
}
