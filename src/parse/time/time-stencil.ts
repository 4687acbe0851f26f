const CLOCK = /(?<=\d\d:)\d\d:\d\d(?:[.,]\d+)?(?![.,:]?\d)/;
const WHOLE_BYTE = 0xff;
const HIGH_HALF = 0xf0;

/** The opening of a line up to the end of its time, with holes for the minutes, the seconds and their fraction. */
export class TimeStencil {
  readonly length: number;
  /** The same for two openings that differ only in the digits of their times. */
  readonly form: string;
  /** For each four bytes: what they must be, which of their bits count, and what pushes too high a digit out. */
  private readonly words: Int32Array;

  constructor(opening: Buffer, timeStart: number) {
    const time = opening.toString('latin1', timeStart);
    this.length = opening.length;
    this.form = opening.toString('latin1', 0, timeStart) + time.replace(/\d/g, '0');
    const size = (opening.length + 3) & ~3;
    const [wanted, masks, pushes] = [Buffer.alloc(size), Buffer.alloc(size), Buffer.alloc(size)];
    opening.copy(wanted);
    masks.fill(WHOLE_BYTE, 0, opening.length);
    const clock = CLOCK.exec(time);
    for (const { index } of clock?.[0].matchAll(/\d/g) ?? []) {
      const at = timeStart + clock!.index + index;
      const highest = index === 0 || index === 3 ? 5 : 9;
      masks[at] = HIGH_HALF;
      pushes[at] = 0x0f - highest;
    }
    const parts = [wanted, masks, pushes];
    this.words = Int32Array.from({ length: (size / 4) * 3 }, (_, at) =>
      parts[at % 3]!.readInt32LE(Math.floor(at / 3) * 4),
    );
  }

  /** Three bytes past the stencil must be inside the view. */
  fits(view: DataView, start: number): boolean {
    const { words } = this;
    let differences = 0;
    for (let index = 0, at = start; index < words.length; index += 3, at += 4) {
      const word = view.getInt32(at, true);
      differences |= ((word ^ words[index]!) | ((word + words[index + 2]!) ^ words[index]!)) & words[index + 1]!;
    }
    return differences === 0;
  }
}
