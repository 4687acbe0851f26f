import { readFormRecord } from '../../parse/wire/form-record.ts';
import { type MessageKind, WireError } from '../../parse/wire/framer.ts';
import { asWholeLines } from '../../parse/wire/http-request.ts';
import { readPickledRecord } from '../../parse/wire/python-record.ts';
import type { LogRecord } from '../../record/log-record.ts';
import type { Feed } from '../input.ts';
import type { Complaints } from './client-complaints.ts';

const RECORD_READERS = { pickle: readPickledRecord, form: readFormRecord };

export interface ClientContext {
  readonly complaints: Complaints;
  /** `kind` is that of the client's first message. */
  openFeed(name: string, kind: MessageKind): Feed;
}

/** One connection or UDP peer as a source of records. A client that sends nothing never becomes a source. */
export class Client {
  private feed: Feed | null = null;
  private recordCount = 0;

  constructor(
    readonly name: string,
    private readonly context: ClientContext,
  ) {}

  /** The messages are only lent: what is kept of them is copied. */
  deliver(kind: MessageKind, messages: readonly Buffer[]): void {
    this.feed ??= this.context.openFeed(this.name, kind);
    if (kind === 'lines') this.feed.write(Buffer.concat(messages));
    else if (kind === 'syslog') this.feed.writeFramed(messages.map((message) => asWholeLines(Buffer.from(message))));
    else this.feed.writeRecords(this.readRecords(kind, messages));
  }

  private readRecords(kind: keyof typeof RECORD_READERS, messages: readonly Buffer[]): LogRecord[] {
    const records: LogRecord[] = [];
    for (const message of messages) {
      try {
        records.push(RECORD_READERS[kind](message, this.name, this.recordCount + 1));
        this.recordCount++;
      } catch (error) {
        if (!(error instanceof WireError)) throw error;
        this.context.complaints.add(this.name, error.message, error.remedy);
      }
    }
    return records;
  }

  end(): void {
    this.feed?.end();
  }
}
