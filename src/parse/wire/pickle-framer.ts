import { MAX_FRAME_BYTES } from '../../record/limits.ts';
import { BufferingFramer } from './buffering-framer.ts';
import { cutShort, notALog, tooLarge } from './framer.ts';

const LENGTH_BYTES = 4;
const STOP = 0x2e;

/** SocketHandler and DatagramHandler: a big-endian length, then a pickle. */
export class PickleFramer extends BufferingFramer {
  override write(chunk: Buffer): void {
    const { pending } = this;
    // Finishing a begun frame first saves copying the whole chunk behind it.
    const missing = pending.length < LENGTH_BYTES ? 0 : LENGTH_BYTES + pending.uint32() - pending.length;
    if (missing > 0) super.write(chunk.subarray(0, missing));
    if (missing < chunk.length) super.write(chunk.subarray(missing));
  }

  protected advance(): boolean {
    const { pending } = this;
    if (pending.length < LENGTH_BYTES) return false;
    const length = pending.uint32();
    if (length > MAX_FRAME_BYTES) throw tooLarge('a frame');
    if (pending.length < LENGTH_BYTES + length) return false;
    // Every pickle ends so. Otherwise the length was wrong, and there is no telling where the next frame starts.
    if (pending.at(LENGTH_BYTES + length - 1) !== STOP) throw notALog();
    pending.skip(LENGTH_BYTES);
    this.sink.message('pickle', pending.take(length));
    return true;
  }

  end(): void {
    if (this.awaitsRest) throw cutShort('a frame');
  }
}
