import fc from 'fast-check';

const LOGGERS = ['root', 'app', 'app.db', 'app.db.pool', 'app.web', 'apple', 'lib', 'lib.x.y'];
const LEVELS = { DEBUG: 10, INFO: 20, WARNING: 30, 'Level 35': 35, ERROR: 40, CRITICAL: 50 };
const WORDS = [
  'ok',
  'café',
  '抹茶',
  '🙂',
  '100%',
  '%s',
  '{x}',
  '$y',
  "it's",
  '"q"',
  'a\nb',
  'tab\t',
  'end\n',
  '\\',
  '',
];
const PLACEHOLDERS = {
  '%': '%(asctime)s %(name)-12s %(levelname)8s %(levelname).1s %(levelno)03d %(msecs)03d %(created).3f %(lineno)4d %(n)+d %(ratio)8.2f %(tags)s %(user)r %(user)a %%',
  '{': '{asctime} {name:<12} {levelname:*^9} {levelname[0]} {levelno:#x} {msecs:03.0f} {created} {lineno:>4} {n:,} {ratio:.1%} {tags} {user!r:>10} {{}}',
  $: '$asctime ${name} $levelname $levelno $msecs $lineno $n $ratio $tags $user $$',
};
const MESSAGE = { '%': '%(message)s', '{': '{message}', $: '${message}' };

const some = (...values) => fc.constantFrom(...values);
const level = some('NOTSET', 'DEBUG', 'DEBUG', 'INFO', 'WARN', 'WARNING', 'ERROR', 'CRITICAL');
const text = fc.array(some(...WORDS), { maxLength: 4 }).map((words) => words.join(' '));

/** A record in which the keys of `optional` come and go. */
const shaped = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });

const formatter = some('%', '{', '$').chain((style) =>
  shaped(
    {
      style: some(style),
      format: fc
        .shuffledSubarray(PLACEHOLDERS[style].split(' '), { maxLength: 4 })
        .map((parts) => [...parts, MESSAGE[style]].join(' | ')),
    },
    { datefmt: some('%H:%M:%S', '%d/%b/%Y %I:%M %p %z', '%a %j %U %y') },
  ),
);

function handler(index, { isIni, hasQueues }) {
  const file = { filename: some(`h${index}.log`) };
  const shared = { filename: some(`h${index}.log`, 'shared.log') };
  const fileOptions = { delay: fc.boolean(), encoding: some('utf-8', 'utf-8-sig', 'utf-16') };
  const kind = (name, required, optional = {}) =>
    shaped(
      { class: some(`logging.${name}`), ...required },
      {
        level,
        formatter: some('f0', 'f1'),
        ...optional,
        ...(isIni ? {} : { filters: fc.subarray(['only_app', 'only_db', 'all'], { maxLength: 1 }) }),
      },
    );
  // Handlers forward only to `h2` and `h3`, which never forward.
  const targets = ['h2', 'h3'];
  const forwards = index < 2 || index > 3;
  return fc.oneof(
    kind('StreamHandler', {}, { stream: some('ext://sys.stdout', 'ext://sys.stderr') }),
    kind('StreamHandler', { stream: some('ext://sys.stdout') }, isIni ? {} : { '.': some({ terminator: '\r\n' }) }),
    kind('NullHandler', {}),
    kind('FileHandler', shared),
    kind('FileHandler', file, { ...fileOptions, mode: some('a', isIni ? 'a' : 'w') }),
    kind('handlers.WatchedFileHandler', {
      ...file,
      encoding: some('latin-1', 'ascii', 'cp1252', 'shift_jis'),
      errors: some('replace', 'ignore', 'backslashreplace', 'xmlcharrefreplace'),
    }),
    // No record is as long as the limit: whether an empty file is rotated depends on Python's version.
    kind(
      'handlers.RotatingFileHandler',
      { ...file, maxBytes: fc.integer({ min: 400, max: 900 }), backupCount: fc.nat(3) },
      fileOptions,
    ),
    kind(
      'handlers.TimedRotatingFileHandler',
      { ...file, when: some('s', 'M', 'h', 'D') },
      { interval: some(1, 2, 30), backupCount: fc.nat(3), utc: fc.boolean() },
    ),
    kind(
      'handlers.TimedRotatingFileHandler',
      { ...file, when: some('midnight', 'W0', 'w4') },
      { backupCount: fc.nat(3), utc: fc.boolean(), ...(isIni ? {} : { atTime: some('02:30', '18:00:05') }) },
    ),
    ...(forwards
      ? [
          kind(
            'handlers.MemoryHandler',
            { capacity: some(1, 3, 100), target: some(...targets) },
            { flushLevel: some(30, 50) },
          ),
        ]
      : []),
    ...(forwards && hasQueues
      ? [
          kind(
            'handlers.QueueHandler',
            { handlers: fc.subarray(targets, { minLength: 1 }) },
            { respect_handler_level: fc.boolean() },
          ),
        ]
      : []),
  );
}

function configuration(options) {
  const names = ['h0', 'h1', 'h2', 'h3', 'h4'];
  const logger = shaped(
    { handlers: fc.shuffledSubarray(names, { maxLength: 3 }) },
    { level, propagate: fc.boolean(), ...(options.isIni ? {} : { filters: fc.subarray(['only_db', 'all']) }) },
  );
  return shaped({
    version: some(1),
    formatters: shaped({ f0: formatter, f1: formatter }),
    filters: some({ only_app: { name: 'app' }, only_db: { name: 'app.db' }, all: {} }),
    handlers: shaped(Object.fromEntries(names.map((name, index) => [name, handler(index, options)]))),
    loggers: fc.dictionary(some(...LOGGERS.slice(1), 'lib.x', options.isIni ? 'app' : ''), logger, {
      maxKeys: 4,
      noNullPrototype: true,
    }),
    root: shaped({ handlers: fc.subarray(names) }, { level }),
  });
}

const step = fc.record({
  gap: some(1, 250, 999_999, 31e6, 1900e6, 40_000e6, 200_000e6),
  level: some(...Object.keys(LEVELS)),
  logger: some(...LOGGERS),
  message: text,
  exception: some(null, null, null, 'Traceback (most recent call last):\n  File "a.py", line 1\nKeyError: \'é\''),
  fields: fc.record({
    lineno: fc.nat(2000),
    n: fc.integer(),
    ratio: some(0.125, 2.5, -0.335, 1234.5678),
    tags: some([], ['a', 1, null], { deep: { yes: true } }),
    user: text,
  }),
});

/** Starts in April and ends well before the clocks next change. */
function inputOf(steps) {
  let micros = Date.UTC(2025, 3, 14, 9) * 1000;
  const lines = steps.map(({ gap, level, logger, message, exception, fields }, index) => {
    micros += gap;
    const time = new Date(Math.floor(micros / 1000))
      .toISOString()
      .replace('Z', `${String(micros % 1000).padStart(3, '0')}Z`);
    const record = {
      time,
      level,
      levelno: LEVELS[level],
      logger,
      message,
      exception,
      fields,
      source: 'app.log',
      line: index + 1,
    };
    return `${JSON.stringify(record)}\n`;
  });
  return lines.join('');
}

export function randomScenarios(seed, count, options) {
  const input = fc.array(step, { minLength: 40, maxLength: 60 }).map(inputOf);
  return fc.sample(fc.record({ config: configuration(options), input }), { seed, numRuns: count, unbiased: true });
}

function pythonLiteral(value) {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return String(value).startsWith('ext://') ? value.slice(6) : JSON.stringify(value);
}

/** The same configuration for `fileConfig`. */
export function toIni({ formatters, handlers, loggers, root }) {
  const section = (name, settings) =>
    `[${name}]\n${Object.entries(settings)
      .map(([key, value]) => (value === undefined ? '' : `${key} = ${value}\n`))
      .join('')}\n`;
  const group = (kind, members, settingsOf) =>
    section(`${kind}s`, { keys: Object.keys(members).join(', ') }) +
    Object.entries(members)
      .map(([name, member]) => section(`${kind}_${name}`, settingsOf(member, name)))
      .join('');
  return [
    group('formatter', formatters, (settings) => settings),
    group('logger', { ...loggers, root }, ({ propagate, ...settings }, qualname) => ({
      ...settings,
      qualname,
      propagate: propagate === undefined ? undefined : Number(propagate),
    })),
    group('handler', handlers, ({ class: name, level, formatter, target, filename, ...kwargs }) => ({
      class: name.replace('logging.', ''),
      level,
      formatter,
      target,
      args: filename && `(${pythonLiteral(filename)},)`,
      kwargs: `{${Object.entries(kwargs).map(([key, value]) => `'${key}': ${pythonLiteral(value)}`)}}`,
    })),
  ].join('');
}
