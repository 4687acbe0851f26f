import type { Direction } from '../../../store/record-store.ts';
import { type Anchor, Slice } from '../../state.ts';

/** A search for the next match, which goes on between keys. */
export interface FindRequest {
  readonly from: number;
  readonly direction: Direction;
  /** The selected record when it was asked for. If the user moves meanwhile, they no longer want it. */
  readonly selected: number | null;
}

interface Finding {
  /** In the filter language. Empty for none. */
  readonly query: string;
  readonly request: FindRequest | null;
  readonly outcome: 'found' | 'wrapped' | 'none';
  /** Where the user was when the prompt opened. */
  readonly origin: Anchor | null;
}

export const FINDING = new Slice<Finding>({ query: '', request: null, outcome: 'found', origin: null });
