// A table from runs of bytes to runs of bytes. When it is full, it forgets everything.
// It holds the end of its entries, their count, the slots, then the entries: two lengths, the key and the value.
import { KEY, MEMO_BYTES } from '../memory-map';
import { copy } from './bytes';

const USED: i32 = 0;
const COUNT: i32 = 4;
const SLOTS: i32 = 8;
const SLOT_BITS = 15;
const SLOT_MASK: i32 = (1 << SLOT_BITS) - 1;
const ENTRIES: i32 = SLOTS + (4 << SLOT_BITS);
const MOST_ENTRIES: i32 = 1 << (SLOT_BITS - 1);
const ENTRY_KEY_BYTES: i32 = 0;
const ENTRY_VALUE_BYTES: i32 = 4;
const ENTRY_KEY: i32 = 8;

const GOLDEN_RATIO = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

/** Pads the key, which starts at KEY, to whole words. Returns its length. */
export function closeKey(end: i32): i32 {
  store<u64>(end, 0);
  return (end - KEY + 7) & ~7;
}

function holdsKey(entry: i32, keyBytes: i32): bool {
  let differences = <u64>(load<i32>(entry, ENTRY_KEY_BYTES) ^ keyBytes);
  for (let at: i32 = 0; at < keyBytes; at += 8) differences |= load<u64>(entry + at, ENTRY_KEY) ^ load<u64>(KEY + at);
  return differences === 0;
}

/** The slot that has the key, or else the free one where it belongs. */
function slotOf(memo: i32, keyBytes: i32): i32 {
  let hash: u64 = 0;
  for (let at: i32 = 0; at < keyBytes; at += 8) hash = (rotl<u64>(hash, 23) ^ load<u64>(KEY + at)) * GOLDEN_RATIO;
  let index = i32(hash >> (64 - SLOT_BITS));
  let entry = load<i32>(memo + 4 * index, SLOTS);
  while (entry !== 0 && !holdsKey(entry, keyBytes)) {
    index = (index + 1) & SLOT_MASK;
    entry = load<i32>(memo + 4 * index, SLOTS);
  }
  return memo + SLOTS + 4 * index;
}

/** Where the key's value is, or 0. */
export function recall(memo: i32, keyBytes: i32): i32 {
  const entry = load<i32>(slotOf(memo, keyBytes));
  return entry === 0 ? 0 : entry + ENTRY_KEY + keyBytes;
}

export function valueBytesAt(value: i32, keyBytes: i32): i32 {
  return load<i32>(value - keyBytes - ENTRY_KEY, ENTRY_VALUE_BYTES);
}

function forget(memo: i32): void {
  memory.fill(memo, 0, ENTRIES);
}

/** Returns where the copy of the value is. */
export function remember(memo: i32, keyBytes: i32, value: i32, valueBytes: i32): i32 {
  const size = (ENTRY_KEY + keyBytes + valueBytes + 7) & ~7;
  const isFull = ENTRIES + load<i32>(memo, USED) + size + 16 > MEMO_BYTES;
  if (isFull || load<i32>(memo, COUNT) === MOST_ENTRIES) forget(memo);
  const entry = memo + ENTRIES + load<i32>(memo, USED);
  store<i32>(slotOf(memo, keyBytes), entry);
  store<i32>(entry, keyBytes, ENTRY_KEY_BYTES);
  store<i32>(entry, valueBytes, ENTRY_VALUE_BYTES);
  copy(copy(entry + ENTRY_KEY, KEY, keyBytes), value, valueBytes);
  store<i32>(memo, load<i32>(memo, USED) + size, USED);
  store<i32>(memo, load<i32>(memo, COUNT) + 1, COUNT);
  return entry + ENTRY_KEY + keyBytes;
}
