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

/** Whether `name` is `ancestor` or lies under it: `app` covers `app.db` and `@web:app.db`, and not `apple`. */
export function covers(ancestor: string, name: string | null): boolean {
  const [outer, inner] = [loggerKey(ancestor), loggerKey(name)];
  if (outer === ROOT_NAME || inner === outer || inner.startsWith(`${outer}.`)) return true;
  const named = parseServiceKey(inner);
  return named !== null && (outer === serviceKey(named.service) || `${named.logger}.`.startsWith(`${outer}.`));
}

/** How levels and filters name a service, `@web`, or a logger in it, `@web:app.db`. */
export function serviceKey(service: string, logger: string = ROOT_NAME): string {
  return logger === ROOT_NAME ? `@${service}` : `@${service}:${logger}`;
}

/** The opposite of `serviceKey`. Null for a name that is only a logger's. */
export function parseServiceKey(key: string): { service: string; logger: string } | null {
  const [, service, logger] = key[0] === '@' ? (/^@([\w.-]+)(?::(.*))?$/s.exec(key) ?? []) : [];
  return service === undefined ? null : { service, logger: logger || ROOT_NAME };
}

/**
 * Gives each logger and each of its ancestors a small id. A parent's id is always below its children's.
 *
 * A service is a branch under the root, which stands for that service's own root logger. Its loggers have ids of their
 * own, and each has a namesake outside all services: the id that the parser gives to the name.
 */
export class LoggerTable {
  private readonly parents: number[] = [ROOT];
  private readonly names: string[] = [ROOT_NAME];
  private readonly lastParts: string[] = [ROOT_NAME];
  private readonly children: Array<Map<string, number> | undefined> = [undefined];
  private readonly services: Array<string | null> = [null];
  private readonly namesakes: number[] = [ROOT];
  /** For each service, its ids by their namesakes'. */
  private readonly branches = new Map<string, Map<number, number>>();
  /** By id, the root's first. A set is too slow to ask about every record. */
  private readonly inUse: boolean[] = [true];
  private usedCount = 1;

  /** Changes whenever `isListed` may have. */
  get listVersion(): number {
    return this.size + this.usedCount;
  }

  get size(): number {
    return this.names.length;
  }

  /** The id for a name in a log. Past the limit, a new name gets the id of its nearest known ancestor. */
  intern(name: string | null): number {
    return this.walk(name, MAX_LOGGERS);
  }

  /** The id for a name or a service key that the user gave, which is added whatever the limit. */
  declare(key: string): number {
    const limit = Number.POSITIVE_INFINITY;
    const named = parseServiceKey(key);
    if (named) return this.inService(named.service, this.walk(named.logger, limit), limit);
    const id = this.walk(key, limit);
    this.use(id);
    return id;
  }

  /** As `declare`, and also the logger that a log may happen to call `@web`. */
  declareAll(key: string): number[] {
    return parseServiceKey(key) ? [this.declare(key), this.intern(key)] : [this.declare(key)];
  }

  /** The id of a logger inside a service. Past the limit, that of its nearest known ancestor there. */
  inService(service: string, namesake: number, limit = MAX_LOGGERS): number {
    let branch = this.branches.get(service);
    if (!branch) {
      branch = new Map([[ROOT, this.add(ROOT, serviceKey(service), ROOT_NAME, service, ROOT)]]);
      this.branches.set(service, branch);
    }
    const missing: number[] = [];
    let outer = namesake;
    for (; !branch.has(outer); outer = this.parentOf(outer)) missing.push(outer);
    let id = branch.get(outer)!;
    for (const each of missing.reverse()) {
      if (this.size > limit) break;
      id = this.add(id, this.lastPartOf(each), this.nameOf(each), service, each);
      branch.set(each, id);
    }
    return id;
  }

  /** Says that a logger outside all services has a record or a setting of its own. */
  use(id: number): void {
    while (this.inUse.length <= id) this.inUse.push(false);
    for (let each = id; !this.inUse[each]; each = this.parentOf(each)) {
      this.inUse[each] = true;
      this.usedCount++;
    }
  }

  /** False for an id that is only the namesake of loggers in services. */
  isListed(id: number): boolean {
    return this.branches.size === 0 || this.services[id] !== null || this.inUse[id] === true;
  }

  /** Whether it is the top of a service's branch. */
  isService(id: number): boolean {
    return id !== ROOT && this.namesakes[id] === ROOT;
  }

  serviceOf(id: number): string | null {
    return this.services[id] ?? null;
  }

  /** Outside all services, the id itself. */
  namesakeOf(id: number): number {
    return this.namesakes[id]!;
  }

  /** What levels and filters call it. */
  keyOf(id: number): string {
    const service = this.serviceOf(id);
    return service === null ? loggerKey(this.nameOf(id)) : serviceKey(service, loggerKey(this.nameOf(id)));
  }

  /** Its name, with its service's where it has one. */
  titleOf(id: number): string {
    return this.serviceOf(id) === null ? this.nameOf(id) : this.keyOf(id);
  }

  /** The full name, as first spelt, and as the program knows it. */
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
    const services = id === ROOT ? [...this.branches.values()].map((branch) => branch.get(ROOT)!) : [];
    return [...services, ...(this.children[id]?.values() ?? [])];
  }

  private walk(name: string | null, limit: number): number {
    let id = ROOT;
    let end = 0;
    for (const part of loggerParts(name)) {
      end += (id === ROOT ? 0 : name![end] === '.' ? 1 : 2) + part.length;
      let child = this.children[id]?.get(part);
      if (child === undefined) {
        if (this.size > limit) break;
        child = this.add(id, part, name!.slice(0, end), null, this.size);
      }
      id = child;
    }
    return id;
  }

  private add(parent: number, part: string, name: string, service: string | null, namesake: number): number {
    const id = this.size;
    this.parents.push(parent);
    this.names.push(name);
    this.lastParts.push(part);
    this.children.push(undefined);
    this.services.push(service);
    this.namesakes.push(namesake);
    if (service !== null && parent === ROOT) return id;
    this.children[parent] ??= new Map();
    this.children[parent].set(part, id);
    return id;
  }
}
