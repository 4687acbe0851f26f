import type { CatalogEntry, KnownLayout, LayoutCatalog } from '../layout/layout-catalog.ts';
import type { DateOrders } from '../time/date-orders.ts';
import { BareLog } from './bare-log.ts';
import { inferLayout } from './infer-layout.ts';
import { Sketch } from './sketch.ts';
import { Witnesses } from './witnesses.ts';

export interface FoundLayout {
  readonly entry: CatalogEntry;
  readonly isKnown: boolean;
}

/** Finds the layouts of one writer's lines: a known format, else the reading that weighs most. */
export class LayoutFinder {
  readonly witnesses = new Witnesses();
  private readonly bareLog = new BareLog();

  constructor(
    private readonly catalog: LayoutCatalog,
    private readonly dates: DateOrders,
  ) {}

  /** Takes a line as a witness, ahead of its turn. */
  study(bytes: Buffer, start: number, end: number): void {
    const sketch = new Sketch(this.catalog.matcher, bytes, start, end);
    this.witnesses.add(sketch);
    this.bareLog.study(sketch);
  }

  /** Null if the line starts no record. */
  find(bytes: Buffer, start: number, end: number, isWitness: boolean): FoundLayout | null {
    const { catalog } = this;
    const sketch = new Sketch(catalog.matcher, bytes, start, end);
    if (isWitness) this.witnesses.add(sketch);
    const others = this.witnesses.besides(sketch);
    const known = catalog.known.find(
      (each) => catalog.matcher.match(each.layout, bytes, start, end) && this.isBorneOut(each, sketch, others),
    );
    const layout = known?.layout ?? inferLayout(catalog.matcher, sketch, others);
    const origin = known ? `the known format of ${known.format.name}` : 'an inferred layout';
    const lone = layout && !known ? this.bareLog.loneLayout(layout, sketch) : null;
    const habit = lone ? 'stands alone' : known?.format.hasLevelBelow ? 'level below' : '';
    const entry = layout && catalog.entryOf(this.dates.applyTo(lone ?? layout), origin, habit);
    return entry && { entry, isKnown: known !== undefined };
  }

  /** A format that ordinary words could fit by chance must fit most lines that open alike. */
  private isBorneOut({ format, layout }: KnownLayout, { opening }: Sketch, others: readonly Sketch[]): boolean {
    if (!format.isDoubtful) return true;
    const peers = others.filter((other) => other.opening === opening && other.levelAt === -1);
    const fitting = peers.filter(({ bytes }) => this.catalog.matcher.match(layout, bytes, 0, bytes.length));
    return fitting.length * 2 >= peers.length;
  }
}
