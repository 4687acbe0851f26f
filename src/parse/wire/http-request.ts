import { type MessageSink, WireError } from './framer.ts';
import { jsonAsLines } from './json-as-lines.ts';

export interface ReceivedRequest {
  readonly method: string;
  readonly target: string;
  readonly version: string;
  /** Names are in lower case. */
  readonly headers: Map<string, string>;
}

export const REQUEST_LINE = /^([A-Z]+) (\S+) HTTP\/(1\.[01])\r?\n$/;

/** A request that is answered with an error status, after which its connection is closed. */
export class HttpRefusal extends WireError {
  constructor(
    readonly status: string,
    message: string,
    remedy: string,
  ) {
    super(message, remedy);
  }
}

/**
 * Any page can make a browser send a request to a local port, but cannot take these marks off it. Node's `fetch`
 * sends `Sec-Fetch-Mode: cors` alone, and PowerShell calls itself Mozilla; neither is a browser.
 */
function isFromBrowser({ headers }: ReceivedRequest): boolean {
  const agent = headers.get('user-agent') ?? '';
  return (
    ['origin', 'referer', 'sec-fetch-site', 'sec-fetch-dest'].some((name) => headers.has(name)) ||
    (headers.get('sec-fetch-mode') ?? 'cors') !== 'cors' ||
    (agent.startsWith('Mozilla/') && !agent.includes('PowerShell/'))
  );
}

/** Throws for a request whose body is not worth reading. */
export function checkRequest(request: ReceivedRequest): void {
  if (isFromBrowser(request)) {
    throw new HttpRefusal('403 Forbidden', 'sent a request that a browser made', 'web pages may not post records');
  }
  if (!['GET', 'POST', 'PUT'].includes(request.method)) {
    throw new HttpRefusal('405 Method Not Allowed', 'used an HTTP method that carries no records', 'use GET or POST');
  }
  if ((request.headers.get('content-encoding') ?? 'identity') !== 'identity') {
    throw new HttpRefusal('415 Unsupported Media Type', 'sent a compressed request', 'turn its compression off');
  }
}

/** Hands on the records of a whole request. */
export function emitRequest(request: ReceivedRequest, body: Buffer, sink: MessageSink): void {
  if (body.length > 0) {
    if (isForm(request, body)) sink.message('form', body);
    else sink.message('lines', asWholeLines(jsonAsLines(body) ?? body));
    return;
  }
  const query = request.target.slice(request.target.indexOf('?') + 1 || request.target.length);
  if (/(?:^|&)(?:msg|message|levelname|levelno)=/.test(query)) sink.message('form', Buffer.from(query, 'latin1'));
  else if (request.method === 'GET') {
    throw new HttpRefusal('400 Bad Request', 'sent a request with no record', 'use HTTPHandler, or POST lines');
  }
}

/** `curl -d` calls anything a form, so the body has to look like one too. */
function isForm({ headers }: ReceivedRequest, body: Buffer): boolean {
  const isCalledForm = /^application\/x-www-form-urlencoded/i.test(headers.get('content-type') ?? '');
  const looksLikeForm = /^[\w.%+~-]+=/.test(body.toString('latin1', 0, 256));
  const hasSpaces = body.includes(' ') || body.includes('\n');
  return isCalledForm && looksLikeForm && (!hasSpaces || /&\w+=/.test(body.toString('latin1', 0, 4096)));
}

export function asWholeLines(text: Buffer): Buffer {
  return text.at(-1) === 0x0a ? text : Buffer.concat([text, Buffer.from('\n')]);
}
