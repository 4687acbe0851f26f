import { MAX_LOGGERS } from './limits.ts';

export const ROOT = 0;
export const ROOT_NAME = 'root';

/** The parts of a logger's name, outermost first. The root has none. */
function loggerParts(name: string | null): string[] {
  return name === null || name === '' || name === ROOT_NAME ? [] : name.split(/\.|::/);
}

/** One spelling for each logger, so that `a::b` and `a.b` are one key. The root's is `root`. */
export function loggerKey(name: string | null): string {
  return name ? name.replaceAll('::', '.') : ROOT_NAME;
}

/** Whether `name` is `ancestor` or lies under it: `app` covers `app.db` and not `apple`. */
export function covers(ancestor: string, name: string | null): boolean {
  const [outer, inner] = [loggerKey(ancestor), loggerKey(name)];
  return outer === ROOT_NAME || inner === outer || inner.startsWith(`${outer}.`);
}

/** Gives each logger and each of its ancestors a small id. A parent's id is always below its children's. */
export class LoggerTable {
  private readonly parents: number[] = [ROOT];
  private readonly names: string[] = [ROOT_NAME];
  private readonly lastParts: string[] = [ROOT_NAME];
  private readonly children: Array<Map<string, number> | undefined> = [undefined];

  get size(): number {
    return this.names.length;
  }

  /** The id for a name in a log. Past the limit, a new name gets the id of its nearest known ancestor. */
  intern(name: string | null): number {
    return this.walk(name, MAX_LOGGERS);
  }

  /** The id for a name that the user gave, which is added whatever the limit. */
  declare(name: string): number {
    return this.walk(name, Number.POSITIVE_INFINITY);
  }

  /** The full name, as first spelt. */
  nameOf(id: number): string {
    return this.names[id]!;
  }

  lastPartOf(id: number): string {
    return this.lastParts[id]!;
  }

  /** The root is its own parent. */
  parentOf(id: number): number {
    return this.parents[id]!;
  }

  childrenOf(id: number): Iterable<number> {
    return this.children[id]?.values() ?? [];
  }

  private walk(name: string | null, limit: number): number {
    let id = ROOT;
    let end = 0;
    for (const part of loggerParts(name)) {
      end += (id === ROOT ? 0 : name![end] === '.' ? 1 : 2) + part.length;
      let child = this.children[id]?.get(part);
      if (child === undefined) {
        if (this.size > limit) break;
        child = this.add(id, part, name!.slice(0, end));
      }
      id = child;
    }
    return id;
  }

  private add(parent: number, part: string, name: string): number {
    const id = this.size;
    this.parents.push(parent);
    this.names.push(name);
    this.lastParts.push(part);
    this.children.push(undefined);
    this.children[parent] ??= new Map();
    this.children[parent].set(part, id);
    return id;
  }
}
