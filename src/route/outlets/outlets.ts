import type { ConsoleStream, RecordConsole } from '../../output/console.ts';
import type { Reporter } from '../../record/problems.ts';
import { canonicalPath } from './file-identity.ts';
import { LogFile } from './log-file.ts';
import { Outbox, type Transport } from './outbox.ts';

/** Where records end up. */
export type Place = { readonly stream: ConsoleStream } | { readonly path: string } | { readonly socket: string };

/** Everything that one run's routes and handlers write to. */
export class Outlets {
  private readonly files = new Map<string, LogFile>();
  private readonly outboxes: Array<Pick<Outbox<never>, 'backlog' | 'hurry' | 'close'>> = [];

  constructor(
    /** Null under the viewer, whose log pane stands in for it. */
    readonly console: RecordConsole | null,
    readonly reporter: Reporter,
    private readonly onEnded: () => void,
  ) {}

  file(path: string): LogFile {
    const key = canonicalPath(path);
    if (!this.files.has(key)) this.files.set(key, new LogFile(path, this.reporter, this.onEnded));
    return this.files.get(key)!;
  }

  outbox<Message>(label: string, transport: Transport<Message>): Outbox<Message> {
    const outbox = new Outbox(label, transport, this.reporter);
    this.outboxes.push(outbox);
    return outbox;
  }

  flush(): void {
    for (const file of this.files.values()) file.flush();
  }

  reopen(): void {
    for (const file of this.files.values()) file.reopen();
  }

  hurry(): void {
    for (const outlet of [...this.files.values(), ...this.outboxes]) outlet.hurry();
  }

  /** Whether it may still take records. A server always may, since it can come back. */
  isLive(place: Place): boolean {
    if ('stream' in place) return this.console?.hasEnded(place.stream) === false;
    return 'socket' in place || !this.file(place.path).hasEnded;
  }

  backlog(): Promise<void> | undefined {
    for (const outlet of [...this.files.values(), ...this.outboxes]) {
      const backlog = outlet.backlog();
      if (backlog) return backlog;
    }
    return undefined;
  }

  async close(): Promise<void> {
    await Promise.all([...this.files.values(), ...this.outboxes].map((outlet) => outlet.close()));
  }
}
