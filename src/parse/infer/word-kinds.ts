/** What a word's spelling says about it. */
export type WordKind =
  /** `shop.db`, `shop::db`, `root` or `__main__`. */
  | 'logger'
  /** A source file, perhaps with its folders. */
  | 'file'
  /** `views.py.handle` */
  | 'file.function'
  | 'function'
  | 'thread'
  | 'process'
  /** A host, an address or a data file: dotted, but no logger. */
  | 'resource'
  /** A request id, a quantity, a name with a version, or anything else that starts with a digit. */
  | 'code'
  | 'plain';

function setOf(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

const SOURCE_FILE = /\.(py[wxc]?|go|rs|rb|java|kt|scala|php|[cm]?[jt]sx?|cc?|cpp|cxx|h|hpp|cs|swift|exs?|lua|ipynb)$/;
const DATA_FILE =
  /\.(txt|csv|tsv|jsonl?|ya?ml|toml|ini|cfg|conf|xml|html?|css|md|pdf|png|jpe?g|gif|svg|ico|zip|gz|tar|pkl|pth?|parquet|xlsx?|docx?|sqlite3|sh|exe|dll|so|jar|tmp|bak|pem|sock|pid|mp[34]|wav|bin|dat)$/i;
const HOST = /\.(com|org)$|^www\.|^example\.|^(e\.g|i\.e)$/;
const THREAD =
  /^(MainThread|(Thread|Dummy)-\d+( \(.*\))?|Thread[A-Z]\w*-[\d_]+|\w+Thread(-\d+)?|asyncio_\d+|waitress-\d+|Task-\d+|[\w.-]*-(thread|exec|worker|nio)-[\d-]+)$/;
const PROCESS = /^(MainProcess|\w*(Process|PoolWorker)-\d+)$/;

/** Loggers without a dot that many programs have. */
const FAMILIAR_LOGGERS = setOf(`
  root __main__ __mp_main__ asyncio werkzeug django uvicorn gunicorn celery flask fastapi httpx urllib3 botocore boto3
  paramiko matplotlib tensorflow absl scrapy sqlalchemy alembic waitress aiohttp apscheduler filelock numba`);

/** Words that open or join a sentence. No logger has such a name. */
const STOP_WORDS = setOf(`
  a an the no not all any some this that these those it its is are was were be been has have had do does did can cannot
  could will would should must may to of in on at by for from with without into about after before and or but if when
  while as so than then there here we you i he she they my our your new got found took sent done saw ran hit one two
  still now already also keep try begin finish problem trouble failure exception warning error`);

const VERBS = setOf(`
  handle get set run load save create update delete process init start stop send fetch read write connect close open
  execute call emit dispatch parse setup check do make build on wrapper inner log test`);

const USUAL_MODULES = setOf('views models utils tasks handlers routes helpers settings forms serializers __init__');

export function wordKindOf(word: string): WordKind {
  const isDeep = /^\w+\.\w+\.[\w.]+$/.test(word) && !/\.(py|gz|min\.js)$/.test(word);
  if (SOURCE_FILE.test(word) && !isDeep) return 'file';
  if (/\.py\.[\w<>]+$/.test(word)) return 'file.function';
  if (word.startsWith('<')) return 'function';
  if (PROCESS.test(word)) return 'process';
  if (THREAD.test(word)) return 'thread';
  if (/^\d+(\.\d+){3}$/.test(word)) return 'resource';
  if (/^(v\d+\.|[A-Z]{1,3}-?\d{3})?\d|-\d+\.\d|^[\da-f]{8}(-|[\da-f]*$)/.test(word)) return 'code';
  if (!/\.|::/.test(word)) return FAMILIAR_LOGGERS.has(word) ? 'logger' : 'plain';
  return (DATA_FILE.test(word) && !isDeep) || HOST.test(word) ? 'resource' : 'logger';
}

export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word.toLowerCase());
}

/** `Order`, as a sentence begins; not `OrderService`. */
export function isCapitalised(word: string): boolean {
  return /^\p{Lu}\p{Ll}+$/u.test(word);
}

const COMMANDS = new Set(
  `GET POST PUT PATCH DELETE HEAD OPTIONS HTTP TODO SELECT INSERT UPDATE CREATE ALTER DROP BEGIN COMMIT ROLLBACK WITH FROM
   WHERE AND NOT SET VALUES JOIN LEFT RIGHT INNER GROUP ORDER HAVING LIMIT OFFSET UNION RETURNING CASE WHEN THEN ELSE END
  `.split(/\s+/),
);

/** Capitals that open a message, or a further line of a query. */
export function isCommand(word: string): boolean {
  return COMMANDS.has(word);
}

/** Whether a word is likelier to belong to a sentence than to name something. */
export function soundsLikeProse(word: string): boolean {
  return isStopWord(word) || /^[A-Za-z][a-z]{2,}(ed|ing)$/.test(word);
}

/** `loading`, with which a message opens as often as with a capital. */
export function isGerund(word: string): boolean {
  return /^[a-z]{3,}ing$/.test(word);
}

/** `accepted` or `is`, which makes what stands before it the subject of a sentence. */
export function isPredicate(word: string): boolean {
  return /^[a-z]/.test(word) && soundsLikeProse(word) && !isGerund(word);
}

export function soundsLikeFunction(word: string): boolean {
  return /^(<|_[a-z]+_[a-z])/.test(word) || VERBS.has(/^_*([a-z]*)(?:$|[_A-Z])/.exec(word)?.[1] ?? '');
}

export function soundsLikeModule(word: string): boolean {
  return USUAL_MODULES.has(word);
}

/** Whether a word is spelt as only code is: `order_service`, `OrderService`. */
export function soundsLikeIdentifier(word: string): boolean {
  return /[a-z\d]_[a-z]|^_|[a-z][A-Z][a-z]/.test(word);
}

/** `requests.ConnectionError`, which ends a stack trace and is no logger. */
export function soundsLikeException(word: string): boolean {
  return /(Error|Exception|Warning|Exit|Interrupt)$/.test(word);
}
