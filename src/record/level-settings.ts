/** The thresholds that the user has set, by `loggerKey`. A logger that is absent inherits; OFF hides everything. */
export type LevelSettings = ReadonlyMap<string, number>;
