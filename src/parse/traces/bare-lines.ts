import { ERROR, INFO, levelName, WARNING } from '../../record/levels.ts';
import type { DialectContext, Head, Shape } from '../dialect.ts';

interface BareLine {
  readonly pattern: RegExp;
  readonly levelno: number;
  readonly logger: string | null;
  readonly isOneLine?: boolean;
}

const CLIENT_ERRORS =
  'Bad Request|Unauthorized|Payment Required|Forbidden|Not Found|Method Not Allowed|Not Acceptable|Request Timeout|' +
  'Conflict|Gone|Length Required|Precondition (?:Failed|Required)|(?:Request Entity|Content) Too Large|' +
  'Unsupported Media Type|Unprocessable (?:Entity|Content)|Locked|Failed Dependency|Too Many Requests';
const SERVER_ERRORS = 'Internal Server Error|Not Implemented|Bad Gateway|Service Unavailable|Gateway Timeout';

/** Lines that state no level, though their wording gives it away: Django's, npm's, Heroku's, Rails', Lambda's, Python's. */
const BARE_LINES: readonly BareLine[] = [
  { pattern: new RegExp(`^(?:${SERVER_ERRORS}): /`), levelno: ERROR, logger: null },
  { pattern: new RegExp(`^(?:${CLIENT_ERRORS})(?: \\(.*\\))?: /`), levelno: WARNING, logger: null },
  {
    pattern: /^(?:Error [HLR]\d\d \(|State changed from \w+ to crashed$)/,
    levelno: ERROR,
    logger: null,
    isOneLine: true,
  },
  { pattern: /^CommandError: /, levelno: ERROR, logger: null },
  { pattern: /^npm error(?: |$)/, levelno: ERROR, logger: 'npm', isOneLine: true },
  { pattern: /^Completed 5\d\d [A-Z][\w ]+ in \d+ms/, levelno: ERROR, logger: null, isOneLine: true },
  { pattern: /^(?:START|END|REPORT) RequestId: /, levelno: INFO, logger: null, isOneLine: true },
  {
    pattern: /^(?:(?:\/|[A-Za-z]:\\)[^:]*|<[^>]+>|[^\s:]+):\d+: (?:\w*Warning|\w*Deprecat\w*): /,
    levelno: WARNING,
    logger: 'py.warnings',
  },
];

export const BARE_LINE_PATTERNS: readonly RegExp[] = BARE_LINES.map(({ pattern }) => pattern);

export type BareLineReader = (text: string, head: Head) => boolean;

function shapeOf({ levelno, logger, isOneLine }: BareLine): Shape {
  return {
    continuable: !isOneLine,
    describe: () => ['It has no header, and its wording gives its level.'],
    decode(text, record) {
      Object.assign(record, { level: levelName(levelno), levelno, logger, message: text });
    },
  };
}

export function createBareLineReader(context: DialectContext): BareLineReader {
  const shapeIds = BARE_LINES.map((bare, index) => context.shapeId(`bare line ${index}`, () => shapeOf(bare))!);
  return (text, head) => {
    const index = BARE_LINES.findIndex(({ pattern }) => pattern.test(text));
    if (index < 0) return false;
    head.shape = shapeIds[index]!;
    head.levelno = BARE_LINES[index]!.levelno;
    head.logger = context.loggerIdOf(BARE_LINES[index]!.logger);
    head.isNamed = BARE_LINES[index]!.logger !== null;
    return true;
  };
}
