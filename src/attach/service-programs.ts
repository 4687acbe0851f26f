import type { LevelSettings } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import { parseServiceKey, serviceKey } from '../record/logger-table.ts';
import type { LoggerSetup, LoggingSetup } from '../record/logging-setup.ts';
import type { LiveProgram } from '../sources/input.ts';

/** The levels that concern one service, under the names that its loggers have inside it. */
function levelsInService(levels: LevelSettings, service: string): LevelSettings {
  const named = [...levels].map(([key, level]) => ({ key, level, own: parseServiceKey(key) }));
  return new Map([
    ...named.flatMap(({ key, level, own }) => (own ? [] : [[key, level] as const])),
    ...named.flatMap(({ level, own }) => (own?.service === service ? [[own.logger, level] as const] : [])),
  ]);
}

/** Several attached services as one program, whose loggers have service keys for names. */
export class ServicePrograms implements LiveProgram {
  private parts: ReadonlyArray<LoggingSetup | null> = [];
  private joined: LoggingSetup | null = null;

  constructor(private readonly programs: ReadonlyMap<string, LiveProgram>) {}

  setLevels(levels: LevelSettings): void {
    for (const [service, program] of this.programs) program.setLevels(levelsInService(levels, service));
  }

  setup(service?: string | null): LoggingSetup | null {
    if (service !== undefined) return this.programs.get(service ?? '')?.setup() ?? null;
    const parts = [...this.programs.values()].map((program) => program.setup());
    if (parts.every((part, index) => part === (this.parts[index] ?? null))) return this.joined;
    const loggers = [...this.programs.keys()].flatMap((name, index) =>
      [...(parts[index]?.loggers ?? [])].map(([logger, own]): [string, LoggerSetup] => [serviceKey(name, logger), own]),
    );
    this.parts = parts;
    this.joined = { loggers: new Map(loggers), disabledUpTo: 0 };
    return this.joined;
  }

  explainRecord(record: LogRecord): string[] {
    return [...this.programs.values()].flatMap((program) => program.explainRecord(record));
  }
}
