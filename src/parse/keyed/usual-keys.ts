/** What a key's value can be to a record. A marker may hold an exception in a library's own way. */
export const TIME = 0;
export const MESSAGE = 1;
export const EXCEPTION = 2;
export const MARKER = 3;
export const LOGGER = 4;
/** A level's name, or a bare number. */
export const LEVEL = 5;
export const PYTHON_NUMBER = 6;
export const OTEL_NUMBER = 7;
export const SYSLOG_NUMBER = 8;

export const ROLE_COUNT = 9;

/** Whether the value under such a key has a say in a record's level or logger. */
export function isDeciding(role: number): boolean {
  return role >= LOGGER;
}

/** Whether a set of roles, one bit each, has a level in any form. */
export function includesLevel(roles: number): boolean {
  return roles >> LEVEL !== 0;
}

/** The keys of each role, the most trusted first. `a.b` is a key with a dot, or `b` inside the object `a`. */
export const USUAL_KEYS: ReadonlyArray<readonly [role: number, paths: string]> = [
  [
    TIME,
    `time timestamp @timestamp ts @t created asctime datetime Timestamp TimeStamp Time record.time.timestamp
     timeUnixNano time_unix_nano __REALTIME_TIMESTAMP timeMillis instant.epochSecond timestamp.seconds
     datetime.date t.$date eventTime _time log_time date t T observedTimeUnixNano observed_timestamp`,
  ],
  [
    MESSAGE,
    `msg message event @m @message RenderedMessage short_message MESSAGE Message record.message fields.message Fields.msg
     jsonPayload.message textPayload body Body body.stringValue formattedMessage log_message @mt MessageTemplate M text log`,
  ],
  [
    EXCEPTION,
    `exception exc_info exc_text stack_trace stacktrace stackTrace traceback err.stack error.stack error.stack_trace
     error.stacktrace exception.stacktrace exception.stack exception.stack_trace attributes.exception.stacktrace
     Attributes.exception.stacktrace jsonPayload.stack_trace @x Exception stack errorVerbose
     thrown.extendedStackTrace _stack_trace stack_info`,
  ],
  [MARKER, 'record full_message context thrown throwable'],
  [
    LOGGER,
    `logger logger_name loggerName log.logger logger.name LoggerName Logger record.name SourceContext
     Properties.SourceContext name channel target category categoryName Category label scope.name
     instrumentationScope.name instrumentation_scope.name InstrumentationScope.Name Scope.Name jsonPayload.logger
     labels.python_logger _logger _logger_name @module context.namespace N SYSLOG_IDENTIFIER`,
  ],
  [
    LEVEL,
    `levelname level_name levelName level log.level severity severityText severity_text SeverityText lvl loglevel
     log_level logLevel LogLevel Level LEVEL Severity @l @level record.level.name level.name level.levelStr context.logLevel L`,
  ],
  [PYTHON_NUMBER, 'levelno record.level.no level_number'],
  [OTEL_NUMBER, 'severityNumber severity_number SeverityNumber'],
  [SYSLOG_NUMBER, 'PRIORITY'],
];
