import { MAX_FRAME_BYTES } from '../../record/limits.ts';
import { BufferingFramer } from './buffering-framer.ts';
import { cutShort, tooLarge } from './framer.ts';
import { checkRequest, emitRequest, HttpRefusal, REQUEST_LINE, type ReceivedRequest } from './http-request.ts';
import { PendingBytes } from './pending-bytes.ts';

const MAX_HEADERS = 256;
// Room for the request line and the headers beside a body of the largest size.
const MAX_REQUEST_BYTES = MAX_FRAME_BYTES + 64 * 1024;

type Expecting = 'request line' | 'header' | 'body' | 'chunk size' | 'chunk' | 'trailer';

function malformed(): HttpRefusal {
  return new HttpRefusal('400 Bad Request', 'sent a malformed HTTP request', 'use HTTPHandler, or POST lines');
}

function oversized(): HttpRefusal {
  const { message, remedy } = tooLarge('a request');
  return new HttpRefusal('413 Content Too Large', message, remedy);
}

function response(status: string, closes: boolean, text = ''): string {
  const connection = `Connection: ${closes ? 'close' : 'keep-alive'}`;
  return `HTTP/1.1 ${status}\r\nContent-Type: text/plain\r\nContent-Length: ${text.length}\r\n${connection}\r\n\r\n${text}`;
}

/** HTTP/1 requests, each answered as soon as it is whole, so that a slow output does not hold up the client. */
export class HttpFramer extends BufferingFramer {
  private expecting: Expecting = 'request line';
  private request!: ReceivedRequest;
  private readonly body = new PendingBytes();
  private bodyBytesLeft = 0;
  private requestBytes = 0;

  override write(chunk: Buffer): void {
    try {
      super.write(chunk);
      if (this.unfinishedBytes > MAX_REQUEST_BYTES) throw oversized();
    } catch (error) {
      if (error instanceof HttpRefusal) {
        this.sink.reply(response(error.status, true, `logview: this client ${error.message}: ${error.remedy}\n`));
      }
      throw error;
    }
  }

  protected advance(): boolean {
    const { pending } = this;
    const inBody = this.expecting === 'body' || this.expecting === 'chunk';
    const length = inBody ? Math.min(this.bodyBytesLeft, pending.length) : pending.lineLength();
    if (length === 0) return false;
    this.requestBytes += length;
    if (this.requestBytes > MAX_REQUEST_BYTES) throw oversized();
    if (inBody) this.readBody(pending.take(length));
    else this.readLine(pending.take(length).toString('latin1'));
    return true;
  }

  private readLine(line: string): void {
    const isBlank = line === '\r\n' || line === '\n';
    if (this.expecting === 'request line') {
      if (isBlank) this.requestBytes = 0;
      else this.startRequest(line);
    } else if (this.expecting === 'header') {
      if (isBlank) this.startBody();
      else this.readHeader(line);
    } else if (this.expecting === 'chunk size') {
      if (!isBlank) this.startChunk(line);
    } else if (isBlank) this.finishRequest();
  }

  private startRequest(line: string): void {
    const [, method, target, version] = REQUEST_LINE.exec(line) ?? [];
    if (!method || !target || !version) throw malformed();
    this.request = { method, target, version, headers: new Map() };
    this.expecting = 'header';
  }

  private readHeader(line: string): void {
    const colon = line.indexOf(':');
    const { headers } = this.request;
    if (colon < 1 || headers.size >= MAX_HEADERS) throw malformed();
    headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }

  private startBody(): void {
    const { headers } = this.request;
    checkRequest(this.request);
    const coding = headers.get('transfer-encoding')?.toLowerCase();
    const length = headers.get('content-length') ?? '0';
    if (!/^\d+$/.test(length) || (coding ?? 'chunked') !== 'chunked') throw malformed();
    if (coding) this.expecting = 'chunk size';
    else this.expectBytes('body', Number(length));
    if (!coding && this.bodyBytesLeft === 0) this.finishRequest();
    else if (headers.get('expect')?.toLowerCase() === '100-continue') this.sink.reply('HTTP/1.1 100 Continue\r\n\r\n');
  }

  private startChunk(line: string): void {
    if (!/^[\da-f]+[ \t;\r\n]/i.test(line)) throw malformed();
    const size = Number.parseInt(line, 16);
    this.expectBytes(size === 0 ? 'trailer' : 'chunk', size);
  }

  private expectBytes(part: Expecting, length: number): void {
    if (this.body.length + length > MAX_FRAME_BYTES) throw oversized();
    this.expecting = part;
    this.bodyBytesLeft = length;
  }

  private readBody(bytes: Buffer): void {
    this.body.append(bytes);
    this.bodyBytesLeft -= bytes.length;
    if (this.bodyBytesLeft > 0) return;
    if (this.expecting === 'body') this.finishRequest();
    else this.expecting = 'chunk size';
  }

  private finishRequest(): void {
    const { request, body } = this;
    emitRequest(request, body.take(body.length), this.sink);
    const wish = request.headers.get('connection')?.toLowerCase();
    const closes = request.version === '1.0' ? wish !== 'keep-alive' : wish === 'close';
    this.sink.reply(response('200 OK', closes), closes);
    this.expecting = 'request line';
    this.requestBytes = 0;
  }

  override get unfinishedBytes(): number {
    return this.requestBytes + this.pending.length;
  }

  override get awaitsRest(): boolean {
    return this.unfinishedBytes > 0;
  }

  end(): void {
    if (this.awaitsRest) throw cutShort('a request');
  }
}
