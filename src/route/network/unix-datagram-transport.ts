import type { ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { errorCode } from '../../record/problems.ts';
import { Refusal, type Transport } from '../outlets/outbox.ts';

// Node has no Unix datagram sockets, and /dev/log is one. This relay takes a line of hex for each message and answers
// with a line: empty, or the error. Like SysLogHandler, it falls back on a stream socket.
const RELAY = `
import errno, socket, sys
link = None
for line in sys.stdin:
    try:
        if link is None:
            link = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            if link.connect_ex(sys.argv[1]):
                link = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM)
                link.connect(sys.argv[1])
        link.sendall(bytes.fromhex(line.strip()))
        print(flush=True)
    except OSError as error:
        link = None
        print("!" * (error.errno == errno.EMSGSIZE) + (error.strerror or str(error)).lower(), flush=True)
`;

type Relay = ChildProcessByStdio<Writable, Readable, null>;

/** One datagram for each message on a Unix socket, sent through `python3`. */
export class UnixDatagramTransport implements Transport<Buffer> {
  readonly batchSize = 1;
  private relay: Relay | null = null;
  private awaited: { resolve(answer: string): void; reject(error: Error): void } | null = null;

  constructor(private readonly path: string) {}

  async send([message]: readonly Buffer[]): Promise<void> {
    const { spawn } = await import('node:child_process');
    // Detached, so that Ctrl-C leaves it alive for the last records. It ends when its stdin does.
    this.relay ??= this.watch(
      spawn('python3', ['-I', '-S', '-c', RELAY, this.path], { stdio: ['pipe', 'pipe', 'ignore'], detached: true }),
    );
    const { stdin } = this.relay;
    const answer = await new Promise<string>((resolve, reject) => {
      this.awaited = { resolve, reject };
      stdin.write(`${message!.toString('hex')}\n`);
    });
    if (answer) throw answer.startsWith('!') ? new Refusal(answer.slice(1)) : new Error(answer);
  }

  close(): void {
    this.relay?.kill();
  }

  private watch(relay: Relay): Relay {
    const end = (error: Error): void => {
      if (this.relay !== relay) return;
      this.relay = null;
      this.awaited?.reject(error);
    };
    let answer = '';
    relay.stdout.on('data', (chunk: Buffer) => {
      answer += chunk;
      if (!answer.endsWith('\n')) return;
      this.awaited?.resolve(answer.trim());
      answer = '';
    });
    // A relay that has gone is reported by the events below.
    relay.stdin.on('error', () => {});
    relay.on('error', (error) => end(errorCode(error) === 'ENOENT' ? new Error('it needs python3 on PATH') : error));
    relay.on('close', () => end(new Error('the python3 relay ended')));
    return relay;
  }
}
