import { MAX_CONNECTIONS } from '../../record/limits.ts';

const FORGET_AFTER_MS = 60_000;

/** The senders of datagrams. UDP has no goodbye, so one is forgotten after a silence, or to make room for another. */
export class Peers<Peer> {
  /** The one heard from longest ago comes first. */
  private readonly byName = new Map<string, { readonly peer: Peer; heardAt: number }>();
  private newest = '';

  constructor(
    private readonly create: (name: string) => Peer,
    private readonly onForget: (peer: Peer) => void,
  ) {}

  heardFrom(name: string, now: number): Peer {
    const entry = this.byName.get(name) ?? { peer: this.create(name), heardAt: now };
    entry.heardAt = now;
    if (name !== this.newest) this.byName.delete(name);
    this.byName.set(name, entry);
    this.newest = name;
    this.forgetSilent(now);
    return entry.peer;
  }

  count(now: number): number {
    this.forgetSilent(now);
    return this.byName.size;
  }

  forgetAll(): void {
    this.forgetSilent(Number.POSITIVE_INFINITY);
  }

  private forgetSilent(now: number): void {
    for (const [name, { peer, heardAt }] of this.byName) {
      if (now - heardAt < FORGET_AFTER_MS && this.byName.size <= MAX_CONNECTIONS) return;
      this.byName.delete(name);
      this.onForget(peer);
    }
  }
}
