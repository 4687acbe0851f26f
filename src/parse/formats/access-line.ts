import { ERROR, INFO, WARNING } from '../../record/levels.ts';
import type { LogRecord } from '../../record/log-record.ts';

const REQUEST = String.raw`(?<method>[A-Z]{3,9}) (?<path>[^\s"]+)`;
const STATUS = String.raw`(?<status>[1-5]\d\d)\b`;
const MAX_SEARCHED_LENGTH = 8192;

/** How servers and clients word a request and its answer, wherever a header has left them in a message. */
const WORDINGS = [
  // The common log format, and so gunicorn, uvicorn, Werkzeug and Django; then urllib3, httpx, uWSGI.
  String.raw`"${REQUEST} HTTP/[\d.]+" ${STATUS}`,
  String.raw`^HTTP Request: ${REQUEST} "HTTP/[\d.]+ ${STATUS}`,
  String.raw`^${REQUEST} => generated [^(]*\(HTTP/[\d.]+ ${STATUS}`,
  // Daphne and morgan; then Tornado, Gin.
  `^(?:HTTP )?(?=[A-Z]+ /)${REQUEST} ${STATUS}`,
  String.raw`^${STATUS} (?=[A-Z]+ /)${REQUEST} \(`,
  String.raw`^${STATUS} \|[^|]*\|[^|]*\| (?<method>[A-Z]+) +"(?<path>[^"]*)"`,
].map((source) => new RegExp(source));
const MAY_BE_REQUEST = / HTTP\/|HTTP\/\d|^(?:[A-Z]{3,9} ){1,2}\/|^\d{3} [|A-Z]/;

export interface AccessLine {
  readonly method: string;
  readonly path: string;
  readonly status: number;
}

/** The level of an access line that states none. */
export function levelOfStatus(status: number): number {
  return status >= 500 ? ERROR : status >= 400 ? WARNING : INFO;
}

export function readAccessLine(message: string): AccessLine | null {
  const text = message.slice(0, MAX_SEARCHED_LENGTH);
  if (!text.includes('/') || !MAY_BE_REQUEST.test(text)) return null;
  for (const wording of WORDINGS) {
    const found = wording.exec(text)?.groups;
    if (found) return { method: found.method!, path: found.path!, status: Number(found.status) };
  }
  return null;
}

/** Gives the record of an access line `method`, `path` and `status`, unless it has them. */
export function addAccessFields(message: string, record: LogRecord): void {
  const access = readAccessLine(message);
  if (access === null) return;
  const missing = Object.entries(access).filter(([name]) => !record.fields.has(name));
  for (const [name, value] of missing) record.fields.set(name, value);
  record.quotedFields = missing.map(([name]) => name);
}
