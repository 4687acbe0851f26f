import { CRITICAL, DEBUG, ERROR, INFO, WARNING } from '../../record/levels.ts';
import type { KnownFormat } from './format-template.ts';

const NOTICE = 25;
const REQUEST = '{:message}"{method:capitals} {path:token} {protocol:token}" {status:status} {size:token}';
const CLIENT = '{client:address} {ident:token} {user:token} [{:time}]';
const UWSGI = '[pid: {process:number}|app: {:}|req: {:}] {client:token} ({user}) {{{:}}} [{:time}]';
const MACOS = '{:time} 0x{thread:token}';
const MACOS_ORIGIN = '0x{activity:token} {process:number} {:number} {name}: ';
const CLF_TIME = '[01/Mar/2026:12:00:00 +0000]';
const ISO = '2026-03-01T12:00:00.123Z';

// biome-ignore format: one sample to a line reads as a table
const ACCESS_LINES: readonly KnownFormat[] = [
  { name: 'common log format', header: `${CLIENT} ${REQUEST}`, samples: [
    [`::1 - ann ${CLF_TIME} "GET /a HTTP/1.1" 503 12 "-" "curl"`, 40, null, '"GET /a HTTP/1.1" 503 12 "-" "curl"', { client: '::1', user: 'ann', path: '/a', status: 503 }]] },
  { name: 'common log format, with no valid request', header: `${CLIENT} {:message}"{request}" {status:status} {size:token}`, samples: [
    [`10.0.0.1 - - ${CLF_TIME} "-" 400 0`, 30, null, '"-" 400 0']] },
  { name: 'common log format, with a virtual host', header: `{host:address} ${CLIENT} ${REQUEST}`, samples: [
    [`shop.test:80 10.0.0.1 - - ${CLF_TIME} "GET / HTTP/2.0" 200 5`, 20, null, '"GET / HTTP/2.0" 200 5']] },
  { name: 'aiohttp', header: `{client:address} [{:time}] ${REQUEST}`, samples: [
    [`::1 ${CLF_TIME} "GET /a HTTP/1.1" 500 12`, 40, null, '"GET /a HTTP/1.1" 500 12']] },
  { name: 'HAProxy', header: '{client:address} [{:time}] {:message}{frontend:token} {backend:token}/{server:token} {timers:token} {status:status} {size:number} ', samples: [
    ['10.0.0.1:5123 [01/Mar/2026:12:00:00.123] web~ app/s1 0/0/1/2/3 503 212 - - SC--', 40, null, 'web~ app/s1 0/0/1/2/3 503 212 - - SC--', { server: 's1', status: 503 }]] },
  { name: "Amazon's load balancer", header: '{scheme:address} {:time} app/{balancer:token} {client:address} {:message}{target:token} {:token} {:token} {:token} {status:status} ', samples: [
    [`https ${ISO} app/lb/50dc 10.0.0.1:2817 - -1 -1 -1 502 - 34 366`, 40, null, '- -1 -1 -1 502 - 34 366', { status: 502 }]] },
  { name: 'Daphne', header: '{:message}HTTP {method:capitals} /{:token} {status:status} [', samples: [
    ['HTTP GET /daphne 404 [0.01, ::1:80]', 30, null, 'HTTP GET /daphne 404 [0.01, ::1:80]']] },
  { name: 'Django and Envoy', header: `[{:time}] ${REQUEST}`, samples: [
    ['[01/Mar/2026 12:00:00] "GET /a HTTP/1.1" 404 12', 30, null, '"GET /a HTTP/1.1" 404 12']] },
  { name: 'uWSGI', header: `${UWSGI} {:message}{method:capitals} {path:token} => generated {size:number} bytes in {ms:number} {:token} ({protocol:token} {status:status})`, samples: [
    ['[pid: 7|app: 0|req: 1/1] ::1 () {40 vars in 680 bytes} [Sun Mar  1 12:00:00 2026] GET /a => generated 1 bytes in 4 msecs (HTTP/1.1 500)', 40, null, 'GET /a => generated 1 bytes in 4 msecs (HTTP/1.1 500)', { ms: 4 }]] },
  { name: 'morgan dev', header: '{:message}{method:capitals} /{:token} {status:status} {ms:number} ms - ', samples: [
    ['GET /a 404 1.234 ms - 12', 30, null, 'GET /a 404 1.234 ms - 12']] },
  { name: 'morgan tiny', header: '{:message}{method:capitals} /{:token} {status:status} {size:token} - {ms:number} ms', samples: [
    ['POST /a 500 12 - 1.234 ms', 40, null, 'POST /a 500 12 - 1.234 ms']] },
  { name: "Heroku's router", header: 'at={:level} {:message}{:}method={method:capitals} path="{path}"{:}status={status:number}', samples: [
    ['at=error code=H12 desc="Request timeout" method=GET path="/a" dyno=web.1 status=503 bytes=0', 40, null, 'code=H12 desc="Request timeout" method=GET path="/a" dyno=web.1 status=503 bytes=0', { path: '/a', status: 503 }],
    ['at=info method=GET path="/" status=200', 20, null, 'method=GET path="/" status=200', { method: 'GET' }]] },
  { name: 'Gin', header: '[GIN] {:time} | {:message}{status:status} | {latency:token} | {client:token} | {method:capitals}', samples: [
    ['[GIN] 2026/03/01 - 12:00:00 | 404 |     1.2ms |       ::1 | GET      "/a"', 30, null, '404 |     1.2ms |       ::1 | GET      "/a"']] },
];

const REDIS = Object.entries({ '.': DEBUG, '-': INFO, '*': NOTICE, '#': WARNING }).map(
  ([sign, levelno]): KnownFormat => ({
    name: 'Redis',
    header: `{process:number}:{role:capitals} {:time} ${sign} `,
    levelno,
    samples: [[`12:M 01 Mar 2026 12:00:00.123 ${sign} Ready`, levelno, null, 'Ready', { role: 'M' }]],
  }),
);

const PHP_LEVELS = {
  'Fatal error': CRITICAL,
  'Parse error': CRITICAL,
  Warning: WARNING,
  Deprecated: WARNING,
  Notice: NOTICE,
};
const PHP_TIMES = {
  '[{:time}] ': '[01-Mar-2026 12:00:00 UTC] ',
  '[{:time} {zone:token}] ': '[01-Mar-2026 12:00:00 Europe/Berlin] ',
  '': '',
};
const PHP = Object.entries(PHP_LEVELS).flatMap(([words, levelno]) =>
  Object.entries(PHP_TIMES).map(
    ([time, written]): KnownFormat => ({
      name: 'PHP',
      header: `${time}PHP ${words}: `,
      levelno,
      samples: [[`${written}PHP ${words}:  Undefined`, levelno, null, 'Undefined']],
    }),
  ),
);

/** Layouts that inference would misread, the more specific first. Each sample is a test. */
// biome-ignore format: one sample to a line reads as a table
export const KNOWN_FORMATS: readonly KnownFormat[] = [
  ...ACCESS_LINES.map((format) => ({ ...format, continuable: false })),
  { name: 'glog, klog and absl', header: '{:letter}{:time} {thread:number} {filename:token}:{lineno:number}] ', samples: [
    ['E0301 12:00:00.123456   17449 main.go:64] failed', 40, null, 'failed', { filename: 'main.go' }]] },
  { name: 'Ruby Logger', header: '{:capitals}, [{:time} #{process:number}] {:LEVEL} -- {name}: ', samples: [
    ['F, [2026-03-01T12:00:00.123456 #12] FATAL -- : no name', 50, null, 'no name', { process: 12 }]] },
  { name: 'logcat', header: '{:time} {process:number} {thread:number} {:letter} {name}: ', samples: [
    ['03-01 12:00:00.123  1234  1256 W Activity Manager: slow', 30, 'Activity Manager', 'slow']] },
  { name: 'logcat time', header: '{:time} {:letter}/{name}({:padding}{process:number}): ', samples: [
    ['03-01 12:00:00.123 E/Zygote  ( 1234): died', 40, 'Zygote', 'died']] },
  { name: 'logcat brief', header: '{:letter}/{name}({:padding}{process:number}): ', samples: [
    ['D/dalvikvm( 1234): freed', 10, 'dalvikvm', 'freed']] },
  { name: 'structlog', header: '{:time} [{:level} ] ', trailer: '[{name:word}]{:pairs}', samples: [
    ['2026-03-01 12:00:00 [info     ] paid      [shop] total=5 note=two words', 20, 'shop', 'paid', { total: 5, note: 'two words' }]] },
  { name: 'structlog, with no time', header: '[{:level} ] ', trailer: '[{name:word}]{:pairs}', samples: [
    ['[warning  ] slow      [shop]', 30, 'shop', 'slow']] },
  { name: 'nginx', header: '{:time} [{:level}] {process:number}#{thread:number}: ', samples: [
    ['2026/03/01 12:00:00 [emerg] 12#12: *5 no port', 50, null, '*5 no port', { process: 12 }]] },
  { name: 'Apache', header: '[{:time}] [{name:token}:{:anyLevel}] [pid {process:number}{:}] [client {client}] ', samples: [
    ['[Sun Mar 01 12:00:00.123456 2026] [core:error] [pid 12:tid 34] [client ::1:80] AH00126: bad', 40, 'core', 'AH00126: bad', { client: '::1:80' }]] },
  { name: 'Apache', header: '[{:time}] [{name:token}:{:anyLevel}] [pid {process:number}{:}] ', samples: [
    ['[Sun Mar 01 12:00:00.123456 2026] [mpm_event:notice] [pid 12] AH00489: up', 25, 'mpm_event', 'AH00489: up']] },
  { name: 'PostgreSQL', header: '{:time} [{process:number}] {:LEVEL}:{:twoSpaces}{:padding}', samples: [
    ['2026-03-01 12:00:00.123 UTC [12] LOG:  checkpoint starting: time', 20, null, 'checkpoint starting: time'],
    ['2026-03-01 12:00:00.123 UTC [12] LOG:  statement: SELECT 1', 20, null, 'statement: SELECT 1']] },
  { name: 'PostgreSQL', header: '{:time} [{process:number}] {user:token}@{database:token} {:LEVEL}: ', samples: [
    ['2026-03-01 12:00:00.123 UTC [12] ann@shop ERROR:  syntax error', 40, null, 'syntax error', { database: 'shop' }]] },
  { name: 'PostgreSQL on Amazon RDS', header: '{:time}:{client}:{user}@{database}:[{process:number}]:{:LEVEL}: ', samples: [
    ['2026-03-01 12:00:00 UTC:10.0.0.1(4992):ann@shop:[12]:FATAL:  no role', 50, null, 'no role', { user: 'ann' }],
    ['2026-03-01 12:00:00 UTC::@:[12]:LOG:  ready', 20, null, 'ready']] },
  { name: 'MySQL', header: '{:time} {thread:number} [{:anyLevel}] [MY-{code:number}] [{name:word}] ', samples: [
    [`${ISO} 0 [Warning] [MY-010068] [Server] self signed`, 30, 'Server', 'self signed']] },
  { name: 'Cassandra', header: '{:LEVEL} [{threadName}] {:time} {name:token}.java:{lineno:number} - ', samples: [
    ['WARN  [GossipTasks:1] 2026-03-01 12:00:00,123 Gossiper.java:319 - slow', 30, 'Gossiper', 'slow', { threadName: 'GossipTasks:1', lineno: 319 }]] },
  { name: 'Erlang', header: '=CRASH REPORT==== {:time} ===', levelno: ERROR, samples: [
    ['=CRASH REPORT==== 1-Mar-2026::12:00:00.123456 ===\n  crasher:', 40, null, 'crasher:']] },
  { name: 'Erlang', header: '={:LEVEL} REPORT==== {:time} ===', samples: [
    ['=ERROR REPORT==== 1-Mar-2026::12:00:00.123456 ===\n** terminating', 40, null, '** terminating']] },
  { name: 'macOS', header: `${MACOS} Fault ${MACOS_ORIGIN}`, levelno: CRITICAL, samples: [
    [`${ISO} 0x1a2c     Fault       0x0       124    0    sharingd: broke`, 50, 'sharingd', 'broke']] },
  { name: 'macOS', header: `${MACOS} {:anyLevel} ${MACOS_ORIGIN}`, samples: [
    [`${ISO} 0x1a2c     Error       0x0       124    0    sharingd: failed`, 40, 'sharingd', 'failed', { process: 124 }],
    [`${ISO} 0x1a2c     Default     0x0       124    0    sharingd: ready`, null, 'sharingd', 'ready']] },
  ...REDIS,
  ...PHP,
  { name: '.NET', header: '{:level}: {name:token}[{eventId:number}]{:end}', samples: [
    ['warn: Shop.Orders[12]\n      on the next line', 30, 'Shop.Orders', 'on the next line', { eventId: 12 }]] },
  { name: '.NET', header: 'fail: {name:token}[{eventId:number}]{:end}', levelno: ERROR, samples: [
    ['fail: Shop.Orders[0]\n      failed', 40, 'Shop.Orders', 'failed']] },
  { name: 'Spring Boot 3', header: '{:time} {:LEVEL} {process:number} --- [{application}] [{:padding}{threadName}] {name:token} : ', samples: [
    [`${ISO}  INFO 7 --- [shop] [           main] o.s.b.Tomcat   : Started`, 20, 'o.s.b.Tomcat', 'Started', { threadName: 'main' }]] },
  { name: 'Spring Boot', header: '{:time} {:LEVEL} {process:number} --- [{:padding}{threadName}] {name:token} : ', samples: [
    ['2026-03-01 12:00:00.123  WARN 7 --- [nio-8080-exec-1] o.a.c.C.[Tomcat].[/]  : Slow', 30, 'o.a.c.C.[Tomcat].[/]', 'Slow']] },
  { name: 'tracing, inside spans', header: '{:time} {:LEVEL} {spans:spans}: {name:namespace}: ', samples: [
    [`${ISO} ERROR request{id=7 path="/a"}:query: shop::db: failed`, 40, 'shop::db', 'failed']] },
  { name: 'tracing, with the uptime', header: '{:padding}{uptime:number}s {:LEVEL} {spans:spans}: {name:namespace}: ', samples: [
    ['   0.038060734s DEBUG main:load{n=1}: shop::db: opened', 10, 'shop::db', 'opened']] },
  { name: 'tracing, with the uptime', header: '{:padding}{uptime:number}s {:LEVEL} {name:token}: ', samples: [
    ['   0.038060734s  WARN shop: slow', 30, 'shop', 'slow']] },
  { name: 'debug', header: '{:time}{after:Z} {name:namespace} ', isDoubtful: true, samples: [
    [`${ISO} app:shop:api Listening`, null, 'app:shop:api', 'Listening']] },
  { name: 'java.util.logging', header: '{:time}{after:M} {:noLevel}{name:word} {funcName:token}{:end}', isDoubtful: true, hasLevelBelow: true, samples: [
    ['Mar 01, 2026 12:00:00 PM shop.App main\nSEVERE: failed', 40, 'shop.App', 'failed'],
    ['Dez. 24, 2026 11:41:57 AM A main\nSCHWERWIEGEND: failed', 40, 'A', 'failed'],
    ['déc. 24, 2026 11:41:57 AM A main\nAVERTISSEMENT: slow', 30, 'A', 'slow'],
    ['dic 24, 2026 11:41:57 AM A main\nINFORMACIÓN: ready', 20, 'A', 'ready']] },
  { name: 'NestJS', header: '[Nest] {process:number} - {:time} {:LEVEL} [{name}] ', samples: [
    ['[Nest] 12  - 03/01/2026, 12:00:00 PM     LOG [Router] mapped', 20, 'Router', 'mapped']] },
  { name: 'NestJS', header: '[Nest] {process:number} - {:time} {:LEVEL} ', samples: [
    ['[Nest] 12  - 03/01/2026, 12:00:00 PM   ERROR no context', 40, null, 'no context']] },
  { name: 'pino-pretty', header: '[{:time}] {:LEVEL} ({name:word}/{process:number} on {host}): ', samples: [
    ['[12:00:00.123] ERROR (shop/12 on web-1): failed', 40, 'shop', 'failed', { host: 'web-1' }]] },
  { name: 'pino-pretty', header: '[{:time}] {:LEVEL} ({name:word}/{process:number}): ', samples: [
    ['[12:00:00.123] INFO (shop/12): ready', 20, 'shop', 'ready', { process: 12 }]] },
  { name: 'pino-pretty', header: '[{:time}] {:LEVEL} ({process:number} on {host}): ', samples: [
    ['[12:00:00.123] WARN (12 on web-1): slow', 30, null, 'slow', { process: 12 }]] },
];
