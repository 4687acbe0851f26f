import { detached } from '../record/detached.ts';
import type { LinePattern, PatternPiece } from './line-pattern.ts';
import {
  MOST_PIECES,
  NODE_ARG,
  NODE_CHILD,
  NODE_DATA,
  NODE_OP,
  NODE_SIBLING,
  OP_LOOK_UP,
  TRIE,
  TRIE_BYTES,
} from './memory-map.ts';

/** A line is tried against each in turn. */
const MOST_SIBLINGS = 100;
/** Room for the longest pattern, so that one never has to be abandoned halfway. */
const RESERVE_BYTES = 128 * 1024;
const MOST_EXAMPLE_BYTES = 16 * 1024;

/** The host's copy of a node. */
export interface TrieNode {
  readonly address: number;
  readonly children: Map<string, TrieNode>;
  lastChild: number;
}

let lastFamily = 0;

/** A number that keeps some entries of the kernel's tables apart from all others. */
export function newFamily(): number {
  return ++lastFamily;
}

/** Writes patterns into the kernel's memory, sharing their common beginnings. */
export class PatternTrie {
  private free = TRIE;
  /** The root that each owner has. They all go when the trie is emptied. */
  private roots = new WeakMap<object, TrieNode>();

  constructor(private readonly memory: Buffer) {}

  has(owner: object): boolean {
    return this.roots.has(owner);
  }

  rootOf(owner: object): TrieNode {
    if (!this.roots.has(owner)) this.roots.set(owner, this.allocate(0));
    return this.roots.get(owner)!;
  }

  /** Empties the trie if it is nearly full. Call it before asking for roots, whose addresses it makes worthless. */
  makeRoom(): void {
    if (this.free < TRIE + TRIE_BYTES - RESERVE_BYTES) return;
    this.free = TRIE;
    this.roots = new WeakMap();
  }

  /** Returns the address of the pattern's look-up, or 0 if the pattern cannot be kept. */
  add(root: TrieNode, { pieces, example }: LinePattern): number {
    if (pieces.length >= MOST_PIECES || example.length > MOST_EXAMPLE_BYTES) return 0;
    let [parent, lookUp] = [root, 0];
    for (const piece of pieces) {
      const known = parent.children.get(piece.name);
      if (!known && parent.children.size === MOST_SIBLINGS) return 0;
      if (known && piece.isLatest) this.memory.set(piece.data(), known.address + NODE_DATA);
      parent = known ?? this.addChild(parent, piece);
      if (piece.op === OP_LOOK_UP) lookUp = parent.address;
    }
    return lookUp;
  }

  private addChild(parent: TrieNode, piece: PatternPiece): TrieNode {
    const { memory } = this;
    const data = piece.data();
    const node = this.allocate(data.length);
    memory.writeInt32LE(piece.op, node.address + NODE_OP);
    memory.writeInt32LE(piece.op === OP_LOOK_UP ? piece.arg || newFamily() : piece.arg, node.address + NODE_ARG);
    memory.set(data, node.address + NODE_DATA);
    memory.writeInt32LE(node.address, parent.lastChild ? parent.lastChild + NODE_SIBLING : parent.address + NODE_CHILD);
    parent.lastChild = node.address;
    parent.children.set(detached(piece.name), node);
    return node;
  }

  private allocate(dataBytes: number): TrieNode {
    const address = this.free;
    this.free += NODE_DATA + Math.ceil(dataBytes / 16) * 16;
    this.memory.fill(0, address, address + NODE_DATA);
    return { address, children: new Map(), lastChild: 0 };
  }
}
