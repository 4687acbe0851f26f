import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify as toToml } from 'smol-toml';
import { afterEach, expect, test, vi } from 'vitest';
import { stringify as toYaml } from 'yaml';
import { PROJECT, PYTHON, runLogview, runProcess } from '../support/run.ts';
import { enterScratch, logFilesIn, route, saveConfig } from './support/in-process.ts';
import { randomScenarios, toIni } from './support/random-scenario.ts';

const ORACLE = join(PROJECT, 'test/route/support/oracle.py');
const SEED = Number(process.env.SEED ?? 20260301);
const COUNT = Number(process.env.SCENARIOS ?? 20);
// dictConfig learnt to give a QueueHandler its handlers in 3.12.
const hasQueues = spawnSync(PYTHON, ['-c', 'import sys; sys.exit(sys.version_info < (3, 12))']).status === 0;

const WRITERS = {
  'logging.json': JSON.stringify,
  'logging.yaml': toYaml,
  'pyproject.toml': (logging) => toToml({ project: { name: 'shop', version: '1.0' }, tool: { logging } }),
  'logging.ini': toIni,
};

async function inProcess(config, input) {
  const { stdout, stderr, failures } = await route({ config }, input);
  return { stdoutBytes: Buffer.from(stdout), stderrBytes: Buffer.from(stderr), status: failures.length };
}

const asProgram = (config, input) =>
  runLogview(['--config', config], { input, cwd: process.cwd(), env: { TZ: process.env.TZ } });

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['logging.json', 'UTC', COUNT, inProcess],
  ['logging.yaml', 'America/New_York', COUNT, inProcess],
  ['pyproject.toml', 'Asia/Kolkata', COUNT, inProcess],
  ['logging.ini', 'Europe/Berlin', COUNT, inProcess],
  ['logging.yaml', 'Australia/Sydney', 3, asProgram],
])('random configurations as %s in %s write what CPython writes (%i of them)', async (name, zone, count, run) => {
  vi.stubEnv('TZ', zone);
  const top = enterScratch();
  const isIni = name.endsWith('.ini');
  const scenarios = randomScenarios(SEED + zone.length, count, { isIni, hasQueues: hasQueues && !isIni });
  const folders = scenarios.map(({ config, input }, index) => {
    const folder = join(top, `python-${index}`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'input.jsonl'), input);
    saveConfig(isIni ? toIni(config) : config, join(folder, isIni ? name : 'dict.json'));
    return folder;
  });
  expect(await runProcess(PYTHON, [ORACLE, ...folders], { env: { TZ: zone } })).toMatchObject({
    status: 0,
    stderr: '',
  });

  for (const [index, { config, input }] of scenarios.entries()) {
    mkdirSync(join(top, `logview-${index}`));
    process.chdir(join(top, `logview-${index}`));
    const { stdoutBytes, stderrBytes, status } = await run(saveConfig(WRITERS[name](config), name), input);
    const streams = { 'stdout.log': stdoutBytes.toString('latin1'), 'stderr.log': stderrBytes.toString('latin1') };
    expect({ ...logFilesIn(), ...streams }, JSON.stringify(config)).toEqual(logFilesIn(folders[index]));
    expect(status).toBe(0);
  }
});
