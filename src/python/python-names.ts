import { devNull } from 'node:os';

export const SOCK_STREAM = 1;
export const SOCK_DGRAM = 2;

/** SysLogHandler's facilities, by number. */
export const FACILITIES: readonly string[] = (
  'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp security console solaris-cron ' +
  'local0 local1 local2 local3 local4 local5 local6 local7'
).split(' ');

function under(module: string, values: Record<string, string | number>): Array<[string, string | number]> {
  return Object.entries(values).map(([name, value]) => [`${module}.${name}`, value]);
}

/** The constants that configurations name. Nothing is imported: this table is all that `ext://` can reach. */
const CONSTANTS = new Map<string, string | number>([
  ...under('logging', { NOTSET: 0, DEBUG: 10, INFO: 20, WARN: 30, WARNING: 30, ERROR: 40, CRITICAL: 50, FATAL: 50 }),
  ...under('logging', { BASIC_FORMAT: '%(levelname)s:%(name)s:%(message)s' }),
  ...under('logging.handlers', {
    DEFAULT_TCP_LOGGING_PORT: 9020,
    DEFAULT_UDP_LOGGING_PORT: 9021,
    DEFAULT_HTTP_LOGGING_PORT: 9022,
    SYSLOG_UDP_PORT: 514,
    SYSLOG_TCP_PORT: 514,
  }),
  ...under(
    'logging.handlers.SysLogHandler',
    Object.fromEntries(FACILITIES.map((name, code) => [`LOG_${name.replace('aris-', '').toUpperCase()}`, code])),
  ),
  ...under('socket', { SOCK_STREAM, SOCK_DGRAM }),
  ...under('os', { devnull: devNull }),
]);

export function resolveExternal(name: string): string | number | undefined {
  return CONSTANTS.get(name);
}

/** The full name for one in an INI file, where Python looks names up inside the `logging` module. */
export function qualifyIniName(name: string): string {
  const direct = name.replace(/^(logging\.)?(handlers\.)?(?=(sys|os|socket|time)\.)/, '');
  return /^(handlers\.|[^.]+$)/.test(direct) ? `logging.${direct}` : direct;
}
