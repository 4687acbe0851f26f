export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
export const MAX_FRAME_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 200;
export const MAX_LOGGERS = 100_000;
export const MAX_CONNECTIONS = 1024;
