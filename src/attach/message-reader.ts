import { createParser, DEFAULT_PARSE_OPTIONS } from '../parse/create-parser.ts';
import { addAccessFields, levelOfStatus, readAccessLine } from '../parse/formats/access-line.ts';
import type { Scanner } from '../parse/parser.ts';
import { INFO, levelName } from '../record/levels.ts';
import type { LogRecord } from '../record/log-record.ts';
import { recordToJson } from '../record/record-json.ts';

/** These log every request as INFO, and print it with no level of its own, so a pipe goes by the status. */
const ACCESS_LOGGER = /(^|\.)access$|^werkzeug$/;
const MESSAGE_KEY = Buffer.from(',"message":');
const AFTER_MESSAGE = Buffer.from('","exception":');
const LONGEST_MESSAGE_BYTES = 1024 * 1024;
const OPEN_BRACE = 0x7b;
const SLASH = 0x2f;

/** Finds in an attached record's message what a pipe would: an access line's parts, or the members of a JSON object. */
export class MessageReader {
  private scanner: Scanner | undefined;
  private latest: LogRecord | null = null;

  /** Takes and gives the record's JSON line. */
  complete(json: Buffer, source: string, line: number): Buffer {
    const start = json.indexOf(MESSAGE_KEY) + MESSAGE_KEY.length;
    const end = json.indexOf(AFTER_MESSAGE, start) + 1;
    if (end === 0 || end - start > LONGEST_MESSAGE_BYTES) return json;
    // Every request has a slash, in its path or its protocol.
    const slash = json.indexOf(SLASH, start);
    const mayBeObject = json[start + 1] === OPEN_BRACE;
    if (!mayBeObject && (slash === -1 || slash > end || !isRequest(json.toString('utf8', start, end)))) return json;
    const record = this.parse(json);
    if (record === null) return json;
    if (mayBeObject) this.addMembers(record);
    else this.addRequest(record);
    return Buffer.from(`${recordToJson({ ...record, source, line })}\n`);
  }

  private addMembers(record: LogRecord): void {
    const inner = record.message.endsWith('}') ? this.parse(Buffer.from(record.message)) : null;
    if (inner === null) return;
    addMissingFields(record, inner);
    // With a level, it is a record that another library has rendered.
    if (inner.level === null || inner.message === '') return;
    record.message = inner.message;
    record.exception ??= inner.exception;
  }

  private addRequest(record: LogRecord): void {
    addAccessFields(record.message, record);
    const status = readAccessLine(record.message)?.status;
    if (status === undefined || !ACCESS_LOGGER.test(record.logger ?? '')) return;
    const line = this.parse(Buffer.from(record.message));
    if (line !== null) addMissingFields(record, line);
    if (record.levelno !== INFO) return;
    record.levelno = levelOfStatus(status);
    record.level = levelName(record.levelno);
  }

  /** With a parser of its own, so that names inside messages do not become loggers. */
  private parse(text: Buffer): LogRecord | null {
    if (this.scanner === undefined) {
      const parser = createParser(DEFAULT_PARSE_OPTIONS);
      this.scanner = parser.createScanner(
        { name: 'message' },
        {
          wholeRecords: true,
          emit: (batch) => {
            this.latest = batch.count === 1 ? parser.decode(batch, 0) : null;
          },
        },
      );
    }
    this.latest = null;
    this.scanner.writeFramed([text]);
    return this.latest;
  }
}

function isRequest(messageJson: string): boolean {
  try {
    return readAccessLine(JSON.parse(messageJson)) !== null;
  } catch {
    return false;
  }
}

function addMissingFields(record: LogRecord, other: LogRecord): void {
  for (const [name, value] of other.fields) if (!record.fields.has(name)) record.fields.set(name, value);
}
