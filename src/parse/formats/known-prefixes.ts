import type { Prefix } from '../layers/prefix.ts';

/** What one source has shown so far, for a prefix that a program's own layout could imitate. */
export interface Doubt {
  /** The line from the prefix on, and what would be inside it. */
  readonly text: string;
  readonly inside: string;
  readonly isBelowRecord: boolean;
}

export interface KnownPrefix extends Prefix {
  /** How its lines open: `a` is a small letter, `A` a capital, `9` a digit, `?` anything. It spares others the patterns. */
  readonly openings: readonly string[];
  /** Whether a line that fits can only be from this carrier. From then on, every line that fits is. */
  readonly isProof?: (doubt: Doubt) => boolean;
  /** Whether it is taken off even when a `--format` fits the line with it. */
  readonly outranksFormats?: boolean;
  /** A prefix, the fields that it gives, and the record behind it where that matters. Each is a test. */
  readonly samples: ReadonlyArray<readonly [prefix: string, fields: object, record?: string]>;
}

const pattern = (source: TemplateStringsArray, ...parts: string[]): RegExp =>
  new RegExp(`^${String.raw(source, ...parts)}`);

const END = '(?: |$)';
const ISO = String.raw`\d{4}-\d\d-\d\dT[\d:]{8}(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)`;
const NAMED_DAY = String.raw`[A-Za-z][a-z\x80-\xff]{2,5}\.? [ \d]?\d [\d:]{8}(?:\.\d+)?`;
const SYSLOG_TIME = String.raw`(?<time>${NAMED_DAY}|${ISO}|[A-Z][a-z]{2} \d{4}-\d\d-\d\d [\d:]{8} [A-Z]{3,4})`;
const PRIORITY = String.raw`<(?<priority>\d{1,3})>`;
const HOST = String.raw`(?<host>[\w.:-]*\w)`;
const TAG = String.raw`(?<tag>[^\s:[]+)(?:\[(?<process>\d+)\])?`;
const ELEMENTS = String.raw`(?:\[(?:[^\]"]|"(?:[^"\\]|\\.)*")*\])+`;
const ISO_OPENING = '9999-99-99T';
const STAMP = '2026-03-01T12:00:00.123456789Z';
const SYSLOG = { writer: ['tag'], apart: ['host', 'process'], loggerField: 'tag', carriesMessages: true, spills: true };
const LEVEL_COLUMN = /^(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|CRITICAL|FATAL)(?: |$)/i;

/** `web-1  | text` is compose's, and `shop | INFO | text` or a table's row is not. */
function isCompose({ text, inside, isBelowRecord }: Doubt): boolean {
  const [, name, padding] = /^(\S+)( +)/.exec(text)!;
  if (/^[^.]*[-_]\d{1,3}$|\.\d+\.\w+@/.test(name!))
    return padding!.length > 1 || !/^\w+ *\| /.test(inside) || !LEVEL_COLUMN.test(inside);
  return (
    padding!.length > 1 &&
    !name!.includes('.') &&
    !inside.includes(' | ') &&
    !LEVEL_COLUMN.test(inside) &&
    !isBelowRecord
  );
}

/** The prefixes that are right from a source's first line. Others are learnt. */
export const KNOWN_PREFIXES: readonly KnownPrefix[] = [
  {
    name: 'docker compose',
    openings: ['a'],
    patterns: [pattern`(?<container>[\w.-]{1,99}) +\|${END}`],
    writer: ['container'],
    isSteady: true,
    isProof: isCompose,
    outranksFormats: true,
    samples: [['web-1  | ', { container: 'web-1' }]],
  },
  {
    name: 'kubectl --prefix',
    openings: ['[pod/'],
    patterns: [pattern`\[pod/(?<pod>[^\s/\]]+)/(?<container>[^\s/\]]+)\]${END}`],
    writer: ['pod', 'container'],
    isSteady: true,
    outranksFormats: true,
    samples: [['[pod/web-5d9/app] ', { pod: 'web-5d9', container: 'app' }]],
  },
  {
    name: 'a container runtime',
    openings: [ISO_OPENING],
    patterns: [pattern`(?<time>${ISO}) (?<stream>stdout|stderr) (?:F|(?<partial>P))${END}`],
    apart: ['stream'],
    timeField: 'container_time',
    outranksFormats: true,
    samples: [[`${STAMP} stderr F `, { stream: 'stderr' }]],
  },
  {
    name: 'docker logs -t or kubectl --timestamps',
    openings: [`${ISO_OPENING}99:99:99.999999999`],
    patterns: [pattern`(?<time>${ISO})${END}`],
    timeField: 'container_time',
    outranksFormats: true,
    samples: [[`${STAMP} `, {}]],
  },
  {
    name: 'syslog',
    openings: ['<9'],
    patterns: [
      pattern`${PRIORITY}1 (?:-|(?<time>\d\S+)) (?<host>\S+) (?<tag>\S+) (?<process>\S+) (?<msgid>\S+) (?:-|(?<structuredData>${ELEMENTS}))${END}`,
      pattern`${PRIORITY} ?${SYSLOG_TIME} (?:${HOST} )?${TAG}:${END}`,
      // rsyslog forwards a tag as it came, with or without its colon.
      pattern`${PRIORITY} ?${SYSLOG_TIME} ${HOST} (?![A-Z][a-z]+ |[^\w/])${TAG} `,
      pattern`${PRIORITY}(?<tag>[\w.-]+)\[(?<process>\d+)\]: `,
      // All that Python's SysLogHandler adds, and what systemd reads from a service's output.
      pattern`${PRIORITY}`,
    ],
    ...SYSLOG,
    samples: [
      ['<3>', { facility: 'kern' }],
      ['<11>Mar  1 12:00:00 web-1 app ', { facility: 'user', host: 'web-1', tag: 'app' }],
      [
        '<165>1 2026-03-01T12:00:00Z web-1 app - ID7 [a@1 k="x\\]y"] ',
        { facility: 'local4', host: 'web-1', msgid: 'ID7', 'a@1': { k: 'x]y' }, tag: 'app' },
      ],
    ],
  },
  {
    name: 'Heroku',
    openings: [`${ISO_OPENING}99:99:99.999999+`],
    patterns: [pattern`(?<time>${ISO}) (?<emitter>app|heroku)\[(?<dyno>[a-z][\w.-]*)\]:${END}`],
    writer: ['dyno'],
    apart: ['emitter'],
    samples: [['2026-03-01T12:00:00.123456+00:00 app[web.1]: ', { emitter: 'app', dyno: 'web.1' }]],
  },
  {
    name: 'Fly.io',
    openings: [ISO_OPENING],
    patterns: [
      pattern`(?<time>${ISO}) (?<emitter>[a-z]+)\[(?<machine>[\da-f]{6,})\] (?<region>[a-z]{3}) \[(?<level>[a-z]+)\]`,
    ],
    writer: ['machine'],
    apart: ['emitter'],
    samples: [['2026-03-01T12:00:00Z app[e286092] fra [info]', { machine: 'e286092', region: 'fra' }]],
  },
  {
    name: 'Cloud Foundry',
    openings: [ISO_OPENING, '   9999-'],
    patterns: [pattern` *(?<time>${ISO}) \[(?<instance>[A-Z]+(?:/[\w-]+)*/\d+)\] +(?<stream>OUT|ERR)${END}`],
    writer: ['instance'],
    apart: ['stream'],
    samples: [['   2026-03-01T12:00:00.12+0000 [APP/PROC/WEB/0] ERR ', { instance: 'APP/PROC/WEB/0', stream: 'ERR' }]],
  },
  {
    name: 'docker build',
    openings: ['#9'],
    patterns: [pattern`(?<step>#\d+) (?<elapsed>\d+\.\d+)${END}`],
    writer: ['step'],
    samples: [['#8 0.501 ', { step: '#8', elapsed: '0.501' }]],
  },
  {
    name: 'journalctl or a syslog file',
    openings: ['A?? ', 'A??? ', 'a??? ', 'a?? 9', 'a???? 9', 'a????? 9', ISO_OPENING],
    patterns: [
      pattern`${SYSLOG_TIME} ${HOST} ${TAG}:${END}`,
      pattern`${SYSLOG_TIME} ${HOST} (?<tag>[A-Z][a-z]+(?: [A-Z][a-z]+){1,3})\[(?<process>\d+)\]:${END}`,
    ],
    ...SYSLOG,
    isProof: ({ text }) => !/^\d/.test(text) || /^\S+\.\d{6}[+-]\d\d:|^\S+ \S+ \S+\]:/.test(text),
    samples: [
      ['Mar  1 12:00:00 web-1 app[12]: ', { host: 'web-1', process: 12, tag: 'app' }],
      ['Mär 01 12:00:00 web-1 app: ', { host: 'web-1', tag: 'app' }],
      ['2026-03-01T12:00:00+0100 web-1 app[12]: ', { host: 'web-1', process: 12, tag: 'app' }],
    ],
  },
  {
    name: 'mod_wsgi',
    openings: ['[Aaa Aaa '],
    patterns: [
      pattern`\[(?<time>[^\]]+)\] \[(?<tag>wsgi):(?<level>\w+)\] \[pid (?<process>\d+)(?::tid (?<thread>\d+))?\](?: \[(?:client|remote) (?<client>\S+)\])?${END}`,
    ],
    apart: ['process', 'thread'],
    carriesMessages: true,
    samples: [['[Sun Mar 01 12:00:00.123456 2026] [wsgi:error] [pid 12:tid 34] ', { process: 12, thread: 34 }]],
  },
  {
    name: 'honcho or foreman',
    openings: ['99:99:99 '],
    patterns: [pattern`(?<time>[\d:]{8}) (?<service>[\w-]+\.\d+|system)(?: \(stderr\))? +\|${END}`],
    writer: ['service'],
    samples: [['12:00:00 web.1    | ', { service: 'web.1' }]],
  },
  {
    name: 'pm2',
    openings: ['9|', '99|', 'PM9 '],
    patterns: [
      pattern`(?:(?<instance>\d+)\||(?=PM2 ))(?<service>[^\s|]+) +\|(?: (?<time>\d{4}-[\d-]{5}[T ][\d:.]{5,12}(?: ?[+-][\d:]{5})?):(?= |$))?${END}`,
    ],
    writer: ['service'],
    apart: ['instance'],
    samples: [
      ['0|api      | ', { instance: 0, service: 'api' }],
      ['0|api  | 2026-03-01T12:00:00: ', { instance: 0, service: 'api' }],
    ],
  },
  {
    name: 'stern',
    openings: ['a'],
    // Kubernetes ends a generated name with five characters, none of them a vowel.
    patterns: [
      pattern`(?:(?<namespace>[a-z][a-z\d-]*) )?(?<pod>[a-z][a-z\d-]*-[b-df-hj-np-tv-xz24-9]{5}) (?<container>[a-z][a-z\d-]*)${END}`,
      pattern`(?<pod>[a-z][a-z\d-]*-[a-z\d]{1,5}) (?<container>[a-z][a-z\d-]*)${END}`,
    ],
    writer: ['pod', 'container'],
    isProof: ({ text, inside }) => /^(?:\S+ )?\S+-[a-z\d]{8,10}-\w{5} /.test(text) && /^[\dA-Z[{]/.test(inside),
    samples: [['shop-6f7c9d5b84-k2x9p app ', { pod: 'shop-6f7c9d5b84-k2x9p', container: 'app' }]],
  },
  {
    name: 'turbo',
    openings: ['a', '@'],
    patterns: [
      pattern`(?<service>(?:@[\w.-]+/)?[\w-]+:(?:dev|build|start|serve|test|lint|watch|typecheck)(?::[\w-]+)?):${END}`,
    ],
    writer: ['service'],
    samples: [['@shop/web:dev: ', { service: '@shop/web:dev' }]],
  },
  {
    name: 'awslogs or aws logs tail',
    openings: ['/', `${ISO_OPENING}99:99:99.999000+`],
    patterns: [
      pattern`(?<group>/(?:aws|ecs|eks)/\S+) (?<stream>\S+)${END}`,
      pattern`(?<time>${ISO}) (?<stream>\S+[/\]][\da-f]{16,}|i-[\da-f]{8,})${END}`,
    ],
    writer: ['stream'],
    spills: true,
    samples: [
      ['/ecs/shop web/app/0f3a ', { group: '/ecs/shop', stream: 'web/app/0f3a' }],
      ['2026-03-01T12:00:00.123000+00:00 web/app/0123456789abcdef ', { stream: 'web/app/0123456789abcdef' }],
    ],
  },
  {
    name: 'ros2 launch',
    openings: ['[a'],
    patterns: [pattern`\[(?<node>[\w.]+-\d+)\]${END}`],
    writer: ['node'],
    isProof: ({ inside }) => /^\[[A-Z]+\] \[\d|^Traceback /.test(inside),
    samples: [['[driver-2] ', { node: 'driver-2' }, '[ERROR] [1773480000.123456789] [shop]: failed']],
  },
  {
    name: 'torchrun',
    openings: ['[rank', '[default'],
    patterns: [pattern`\[(?<rank>[a-z]+\d+)\]:${END}`],
    writer: ['rank'],
    isProof: ({ inside, text }) => /^\S/.test(inside) && text.includes(']: '),
    samples: [['[rank1]: ', { rank: 'rank1' }]],
  },
  {
    name: 'torchrun --tee',
    openings: ['[rank', '[default'],
    patterns: [pattern`\[(?<rank>[a-z]+\d+)\]:`],
    writer: ['rank'],
    samples: [['[rank1]:', { rank: 'rank1' }]],
  },
  {
    name: 'Ray',
    openings: ['('],
    patterns: [pattern`\((?<actor>[^\s()]+(?:\([^()]*\))?) pid=(?<process>\d+)(?:, ip=(?<host>[\d.:a-f]+))?\)${END}`],
    writer: ['actor'],
    apart: ['process', 'host'],
    samples: [['(Trainer pid=12, ip=10.0.0.7) ', { actor: 'Trainer', process: 12, host: '10.0.0.7' }]],
  },
  {
    name: 'grep -H',
    openings: ['a', 'A', '/', '.'],
    patterns: [
      pattern`(?<file>[\w./@-]+\.(?:log|out|err|txt|jsonl?)(?:[.-]\d[\d-]*)?(?:\.gz)?)(?:[:-](?!\d\d:\d\d[:., ]|\d{4}-\d\d-)(?<file_line>\d+))?[:-]`,
    ],
    writer: ['file'],
    spills: true,
    isProof: ({ text, inside }) =>
      text[text.length - inside.length - 1] === ':' &&
      /^[\d[{]|^[A-Z]{3,}(?::[\w.]+:|:? )|^Traceback /.test(inside) &&
      !/^[A-Z]+:(?![\w.]+:| )/.test(inside),
    samples: [
      ['logs/app.log:', { file: 'logs/app.log' }],
      ['app.log.1:12:', { file: 'app.log.1', file_line: 12 }],
    ],
  },
  {
    name: 'output that left its line open',
    openings: ['Aa', '.', '???%|'],
    patterns: [
      pattern`(?<printed>(?:[A-Z][a-z][a-z\d /_-]{0,60}\.\.)?\.+|[ \d]{3}%\|[^[]*\[[^\]]*\]) ?(?=[A-Z]{4,8}:[\w.]+:|\[?\d{4}-\d\d-\d\d[ T]\d\d:.*[A-Z]{4})`,
    ],
    samples: [
      ['Loading model...', { printed: 'Loading model...' }, 'ERROR:shop:failed'],
      ['..', { printed: '..' }],
      [' 50%|##   | 5/10 [00:01<00:01,  4.9it/s]', {}, 'ERROR:shop:failed'],
    ],
  },
];
