// The lines that stack traces are made of, in each language.

/** One pattern for several that each start with `^`. */
export function anyOf(patterns: readonly RegExp[]): RegExp {
  return new RegExp(`^(?:${patterns.map(({ source }) => source).join('|')})`);
}

/** Plain, of an exception group, or boxed by rich. */
export const PYTHON_HEADER =
  /^(?: *[+|] )?(?:Exception Group )?Traceback \(most recent call last\):\s*$|^ *[╭┌+][─-]+ Traceback \(most recent call last\) /;
/** The header also follows whatever a program had printed without a line end, such as a progress bar or `^C`. */
export const PYTHON_HEADER_TEXT = 'Traceback (most recent call last):';
/** What a pool of processes puts above the traceback of a worker, which it quotes. */
export const PYTHON_REMOTE_HEADER = /^[\w.]+\._?RemoteTraceback: ?$/;
/** What `stack_info=True` writes. */
export const PYTHON_STACK_HEADER = /^Stack \(most recent call last\):$/;
export const PYTHON_FRAME = /^[ |>]+File ".*", line \d+/;
export const BOXED_FRAME = /^ *[│|] \S.*:\d+ in \S/;
export const PYTHON_TOP_LEVEL_FRAME = / in <module>[\s│|]*$|^[ |>]+File "(?:<frozen runpy>|.*\brunpy\.py)"/;
export const PYTHON_CHAIN_LINK =
  /^ *(?:During handling of the above exception, another exception occurred|The above exception was the direct cause of the following exception):/;
/** What ends a Python traceback: the name of any class, so not `INFO:` or `shop:INFO:`. */
export const PYTHON_ERROR_LINE = /^(?=[\w.<>]*[a-z])[A-Za-z_][\w.<>]*(?::(?: |$)|$)/;

const ERROR_NAME = String.raw`(?:[\w$]+(?:\.|::|\\))*[\w$]*(?:Error|Exception|Throwable)(?:\$\w+)?(?: \[\w+\]| \(\w+\))?`;
/** What stands above the frames in Node, Java and .NET. */
export const ERROR_LINE = new RegExp(`^(?:Uncaught |\\[)?${ERROR_NAME}(?::|$)`);
/** The same after other text, as when a logger puts the error on the record's first line. */
export const ERROR_IN_LINE = new RegExp(
  `(?<![\\w$.\\\\]|::)${ERROR_NAME}(?::|$)|Traceback \\(most recent call last\\):`,
);

export const PERL_FRAME = /^\t\S.* called at .* line \d+$/;
/** Node; Java and .NET; Ruby; PHP; Perl. */
export const FRAME = anyOf([
  /^\s+at (?:.*\((?:.*:\d+|native|<anonymous>|index \d+)\)|(?:async )?[^\s\d]\S*:\d+:\d+|<anonymous>)(?: \{|,)?$/,
  /^\s+at [\w$/@-]+\.[^\s(]+\(.*\)(?: ~?\[.*\]| in .*:line \d+)?$/,
  /^(?:\s+from |\t)?\S+:\d+:in [`'][^']*'$/,
  /^#\d+ (?:\S.*\(\d+\): |\{main\}|\[internal function\])/,
  PERL_FRAME,
]);
/** What stands between and after such frames. */
export const AMONG_FRAMES =
  /^\s*(?:Caused by: |Suppressed: |\.\.\. \d+ (?:more|common frames omitted|lines matching)|--- End of |---> |at )|^Node\.js v\d|^Emitted 'error' event|^Stack trace:$|^ {2}thrown in /;

export const GO_HEADER = /^goroutine \d+ .*\[.*\]:$/;
export const GO_LOCATION = /^\t\S.*\.(?:go|s):\d+(?: |$)/;
export const AMONG_GO_FRAMES = /^\t|^[\w./*()[\]@%-]+\(.*\)$|^created by |^exit status \d+$|^\[signal /;

export const RUST_HEADER = /^[sS]tack backtrace:$/;
export const RUST_NOTE = /^note: .*RUST_BACKTRACE/;
export const AMONG_RUST_FRAMES = /^ +(?:\d+: |at )/;

/** What Python prints with no header, above the traceback of an error that no program has caught. */
export const PYTHON_NOTICE =
  /^(?:Exception ignored (?:in|on|while|when)\b|--- Logging error ---$|(?:Task|Future) exception was never retrieved|Exception in (?:callback |ASGI application|default exception handler)|Unhandled exception in (?:client_connected_cb|event loop)|Exception occurred during processing of request from |Error in (?:atexit\._run_exitfuncs|sys\.excepthook):$|Fatal (?:read |write )?error on [\w ]+ transport$|Task was destroyed but it is pending!$)/;

export const NODE_FATAL_ERROR = /^FATAL ERROR: /;
export const NODE_HEAP_REPORT = anyOf([NODE_FATAL_ERROR, /^<--- (?:Last few GCs|JS stacktrace) --->$/]);

/** First lines that leave no doubt that a program or a thread has died. */
export const CRASH_LINE = anyOf([
  PYTHON_NOTICE,
  /^(?:Exception in thread |panic: |fatal error: (?:all goroutines|concurrent map|runtime|stack overflow|sync)|Fatal Python error: |thread '.*' (?:\(\d+\) )?panicked at |Unhandled [eE]xception[.:] |(?:PHP )?Fatal error: +Uncaught |\S+:\d+:in [`'].*': .* \([A-Z][\w:]*\)$)/,
  NODE_HEAP_REPORT,
  // An error that Rust's `main` has returned, as `Debug` writes it.
  /^Error: (?:[A-Z]\w*(?: \{ .* \}|\(.*\))|".*")$/,
  // A failed assert in glibc and in BSD's library.
  /^(?:[^\s:]+: )?[^\s:]+:\d+: .*Assertion [`'].*' failed\.$|^Assertion failed: \(.*\), function /,
  // C++, the sanitizers, and a shell's word on a signal.
  /^(?:terminate called |libc\+\+abi: terminating |==\d+== ?ERROR: \w+Sanitizer)/,
  /^(?:\S+: line \d+: +\d+ )?(?:Segmentation fault|Bus error|Illegal instruction|Floating point exception|Aborted|Killed)(?:$|: \d+$| \(core dumped\)| {2})/,
]);

/** The first lines of reports that are crashes if the right line follows. */
export const NODE_CRASH_PLACE =
  /^(?:node:\S+|\[(?:eval|stdin)\]|<anonymous_script>|(?:\/|file:|[A-Z]:\\)[^:]*|\S+\.[cm]?[jt]sx?):\d+$/;
export const NODE_CRASH_POINTER = /^\s*\^+\s*$|^\s+at /;
export const SYNTAX_ERROR_PLACE = /^ {2}File ".*", line \d+$/;
export const SYNTAX_ERROR_LINE = /^(?:Syntax|Indentation|Tab)Error: /;
export const PERL_ERROR_LINE = / at \S+ line \d+(?:, <\S*> \w+ \d+)?\.$/;
/** Rust's anyhow and eyre. */
export const RUST_CAUSES = /^Caused by:$/;
export const PYTHON_PROCESS_LINE = /^Process [\w-]+(?::\d+)*:$/;
