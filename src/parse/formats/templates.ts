import { CRITICAL, DEBUG, ERROR, INFO, WARNING } from '../../record/levels.ts';
import type { Template } from './template.ts';

const NOTICE = 25;
const REQUEST = '{:message}"{method:capitals} {path:token} {protocol:token}" {status:status} {size:token}';
const BAD_REQUEST = '{:message}"{request}" {status:status} {size:token}';
const CLIENT = '{client:address} {ident:token} {user:token} [{:time}]';

const ACCESS_LINES: readonly Template[] = [
  { name: 'common log format', header: `${CLIENT} ${REQUEST}` },
  { name: 'common log format, with no valid request', header: `${CLIENT} ${BAD_REQUEST}` },
  { name: 'common log format, with a virtual host', header: `{host:address} ${CLIENT} ${REQUEST}` },
  { name: 'aiohttp', header: `{client:address} [{:time}] ${REQUEST}` },
  { name: 'Daphne', header: '{:message}HTTP {method:capitals} /{:token} {status:status} [' },
  { name: 'Django and Envoy', header: `[{:time}] ${REQUEST}` },
  { name: 'morgan dev', header: '{:message}{method:capitals} /{:token} {status:status} {ms:number} ms - ' },
  {
    name: 'morgan tiny',
    header: '{:message}{method:capitals} /{:token} {status:status} {size:token} - {ms:number} ms',
  },
  {
    name: 'Gin',
    header: '[GIN] {:time} | {:message}{status:status} | {latency:token} | {client:token} | {method:capitals}',
  },
].map((template) => ({ ...template, continuable: false }));

const REDIS: readonly Template[] = Object.entries({ '.': DEBUG, '-': INFO, '*': NOTICE, '#': WARNING }).map(
  ([sign, levelno]) => ({ name: 'Redis', header: `{process:number}:{role:capitals} {:time} ${sign} `, levelno }),
);

const PHP: readonly Template[] = Object.entries({
  'Fatal error': CRITICAL,
  'Parse error': CRITICAL,
  Warning: WARNING,
  Deprecated: WARNING,
  Notice: NOTICE,
}).flatMap(([words, levelno]) =>
  ['[{:time}] ', '[{:time} {zone:token}] ', ''].map((time) => ({
    name: 'PHP',
    header: `${time}PHP ${words}: `,
    levelno,
  })),
);

/** Tried in this order, before inference. */
export const TEMPLATES: readonly Template[] = [
  ...ACCESS_LINES,
  { name: 'glog, klog and absl', header: '{:letter}{:time} {thread:number} {filename:token}:{lineno:number}] ' },
  { name: 'Ruby Logger', header: '{:capitals}, [{:time} #{process:number}] {:LEVEL} -- {name}: ' },
  { name: 'logcat', header: '{:time} {process:number} {thread:number} {:letter} {name}: ' },
  { name: 'logcat time', header: '{:time} {:letter}/{name}({:padding}{process:number}): ' },
  { name: 'logcat brief', header: '{:letter}/{name}({:padding}{process:number}): ' },
  { name: 'structlog', header: '{:time} [{:level} ] ', trailer: '[{name:word}]{:pairs}' },
  { name: 'structlog, with no time', header: '[{:level} ] ', trailer: '[{name:word}]{:pairs}' },
  { name: 'nginx', header: '{:time} [{:level}] {process:number}#{thread:number}: ' },
  { name: 'Apache', header: '[{:time}] [{name:token}:{:anyLevel}] [pid {process:number}{:}] [client {client}] ' },
  { name: 'Apache', header: '[{:time}] [{name:token}:{:anyLevel}] [pid {process:number}{:}] ' },
  { name: 'PostgreSQL', header: '{:time} [{process:number}] {:LEVEL}:{:twoSpaces}{:padding}' },
  { name: 'PostgreSQL', header: '{:time} [{process:number}] {user:token}@{database:token} {:LEVEL}: ' },
  { name: 'MySQL', header: '{:time} {thread:number} [{:anyLevel}] [MY-{code:number}] [{name:word}] ' },
  ...REDIS,
  ...PHP,
  { name: '.NET', header: '{:level}: {name:token}[{eventId:number}]{:end}' },
  { name: '.NET', header: 'fail: {name:token}[{eventId:number}]{:end}', levelno: ERROR },
  {
    name: 'Spring Boot 3',
    header: '{:time} {:LEVEL} {process:number} --- [{application}] [{:padding}{threadName}] {name:token} : ',
  },
  { name: 'Spring Boot', header: '{:time} {:LEVEL} {process:number} --- [{:padding}{threadName}] {name:token} : ' },
  { name: 'debug', header: '{:time}{after:Z} {name:namespace} ' },
  { name: 'NestJS', header: '[Nest] {process:number} - {:time} {:LEVEL} [{name}] ' },
  { name: 'NestJS', header: '[Nest] {process:number} - {:time} {:LEVEL} ' },
  { name: 'pino-pretty', header: '[{:time}] {:LEVEL} ({name:word}/{process:number} on {host}): ' },
  { name: 'pino-pretty', header: '[{:time}] {:LEVEL} ({process:number} on {host}): ' },
];
