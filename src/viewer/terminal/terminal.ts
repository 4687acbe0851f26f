import { openSync } from 'node:fs';
import type { ConnectOpts, SocketConstructorOpts } from 'node:net';
import { isatty, ReadStream } from 'node:tty';
import ansiEscapes from 'ansi-escapes';
import { isInBackground } from '../../process/own-terminal.ts';
import { type Decoded, KeyDecoder, type TerminalEvent } from './key-decoder.ts';
import { type Frame, Painter } from './painter.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface TerminalListener {
  onEvents(events: readonly TerminalEvent[]): void;
  onBackground(isLight: boolean): void;
  onResize(): void;
  onHangUp(): void;
}

// Without line wrap, a character that is wider than expected cannot push the rows below it down.
const MODES_ON = `${ansiEscapes.cursorHide}\x1b[?7l\x1b[?2004h`;
const MODES_OFF = `\x1b[0m\x1b[?2004l\x1b[?7h${ansiEscapes.cursorShow}`;
const MOUSE_ON = '\x1b[?1000h\x1b[?1006h';
const MOUSE_OFF = '\x1b[?1006l\x1b[?1000l';
const ESCAPE_WAIT_MS = 25;
const REST_WAIT_MS = 1000;
const KEYBOARD_BYTES = 16 * 1024;

/** A stream that really stops reading when it is paused: a read in the background would stop the process. */
function openKeyboard(onBytes: (chunk: Buffer) => void): ReadStream {
  if (isatty(0)) return process.stdin.on('data', onBytes);
  const buffer = Buffer.alloc(KEYBOARD_BYTES);
  const callback = (length: number): boolean => {
    onBytes(buffer.subarray(0, length));
    return true;
  };
  const options: SocketConstructorOpts & ConnectOpts = { onread: { buffer, callback } };
  return new ReadStream(openSync(process.platform === 'win32' ? 'CONIN$' : '/dev/tty', 'r+'), options);
}

/** The keyboard and the screen. Nothing else in the viewer reads or writes them. */
export class Terminal {
  private readonly keyboard: ReadStream;
  private readonly decoder = new KeyDecoder();
  private readonly painter = new Painter();
  private pause: NodeJS.Timeout | undefined;
  private frame: Frame = [];
  private isTaken = false;
  private usesMouse = false;

  /** Throws when stdin is a pipe and the process has no terminal of its own to take keys from. */
  constructor(private readonly listener: TerminalListener) {
    this.keyboard = openKeyboard((chunk) => this.decode(chunk)).pause();
    for (const event of ['end', 'error']) this.keyboard.on(event, () => listener.onHangUp());
    process.stdout.on('error', () => listener.onHangUp());
    // Node asks for its size too, and fails there when the terminal has gone.
    process.stderr.on('error', () => {});
    process.stdout.on('resize', () => {
      this.painter.forget();
      listener.onResize();
    });
  }

  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  /** Switches to the alternate screen and to single keys. */
  take(): void {
    if (this.isTaken) return;
    this.isTaken = true;
    this.keyboard.setRawMode(true).resume();
    process.stdout.write(ansiEscapes.enterAlternativeScreen + MODES_ON + (this.usesMouse ? MOUSE_ON : ''));
    this.painter.forget();
  }

  /** Leaves the terminal as it was found. */
  giveBack(): void {
    if (!this.isTaken) return;
    this.isTaken = false;
    process.stdout.write(MOUSE_OFF + MODES_OFF + ansiEscapes.exitAlternativeScreen);
    this.keyboard.pause();
    if (!isInBackground()) this.keyboard.setRawMode(false);
  }

  close(): void {
    this.giveBack();
    clearTimeout(this.pause);
  }

  /** A Node producer on the same terminal puts it back into cooked mode when it exits. */
  reassertRawMode(): void {
    if (!this.isTaken) return;
    // Node remembers the mode that it set, and would skip setting the same one again.
    this.keyboard.setRawMode(false);
    this.keyboard.setRawMode(true);
  }

  /** Draws the last frame again in full, over whatever another program has written. */
  repaint(): void {
    if (!this.isTaken) return;
    this.painter.forget();
    process.stdout.write(MODES_ON + this.painter.paint(this.frame));
  }

  paint(frame: Frame): void {
    this.frame = frame;
    const codes = this.isTaken ? this.painter.paint(frame) : '';
    if (codes) process.stdout.write(codes);
  }

  useMouse(usesMouse: boolean): void {
    if (usesMouse !== this.usesMouse && this.isTaken) process.stdout.write(usesMouse ? MOUSE_ON : MOUSE_OFF);
    this.usesMouse = usesMouse;
  }

  /** Asks the terminal to put text on the clipboard (OSC 52), which works over SSH too. */
  copy(text: string): void {
    process.stdout.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  /** Asks for the background colour (OSC 11). A terminal that does not know the question stays silent. */
  askForBackground(): void {
    process.stdout.write('\x1b]11;?\x07');
  }

  private decode(chunk: Buffer): void {
    clearTimeout(this.pause);
    this.emit(this.decoder.write(chunk));
    if (!this.decoder.isWaiting) return;
    // After a long turn of the loop the timer is due before the rest is read, so reading gets one more chance.
    const pause = setTimeout(
      () => setImmediate(() => pause === this.pause && this.emit(this.decoder.flush())),
      this.decoder.expectsMore ? REST_WAIT_MS : ESCAPE_WAIT_MS,
    );
    this.pause = pause;
  }

  private emit(decoded: readonly Decoded[]): void {
    for (const report of decoded) if (report.kind === 'background') this.listener.onBackground(report.isLight);
    const events = decoded.filter((event) => event.kind !== 'background');
    if (events.length === 0) return;
    // Stray output from a producer heals at the next key.
    if (events.some((event) => event.kind === 'key')) this.painter.forget();
    this.listener.onEvents(events);
  }
}
