import type { Sketch } from './sketch.ts';

const MAX_WITNESSES = 160;
const MAX_OF_ONE_SHAPE = 24;

/** Lines of one writer that a new line is compared with, heads or not. Each is worded differently from the others. */
export class Witnesses {
  private readonly lines = new Map<string, Sketch>();
  private readonly countsByShape = new Map<string, number>();

  get size(): number {
    return this.lines.size;
  }

  /** One shape gets only so much room, so that a flood of it leaves the others their say. */
  add(sketch: Sketch): void {
    const shape = shapeOf(sketch);
    const count = this.countsByShape.get(shape) ?? 0;
    const twin = this.lines.get(sketch.wording);
    if (twin) sketch.follow(twin);
    if (twin && shapeOf(twin) === shape) this.lines.set(sketch.wording, sketch);
    if (twin || count >= MAX_OF_ONE_SHAPE) return;
    if (this.lines.size === MAX_WITNESSES) this.forgetOneOfCommonestShape();
    this.lines.set(sketch.wording, sketch);
    this.countsByShape.set(shape, (this.countsByShape.get(shape) ?? 0) + 1);
  }

  besides(sketch: Sketch): Sketch[] {
    return [...this.lines.values()].filter(({ wording }) => wording !== sketch.wording);
  }

  private forgetOneOfCommonestShape(): void {
    const [shape, count] = [...this.countsByShape].reduce((most, each) => (each[1] > most[1] ? each : most));
    this.lines.delete([...this.lines.values()].find((sketch) => shapeOf(sketch) === shape)!.wording);
    if (count === 1) this.countsByShape.delete(shape);
    else this.countsByShape.set(shape, count - 1);
  }
}

function shapeOf({ parts, levelAt, timeAt }: Sketch): string {
  return parts[levelAt === -1 ? timeAt : levelAt]?.key ?? '';
}
