import { type FileHandle, open } from 'node:fs/promises';
import { homedir } from 'node:os';
import type { Parser } from '../../../parse/parser.ts';
import { type Batch, OVERFLOW, sourceOf } from '../../../record/batch.ts';
import { recordToJson } from '../../../record/record-json.ts';
import type { Source } from '../../../record/source.ts';
import { RawJoiner } from '../../../render/raw-joiner.ts';
import { replaceFile } from '../../../saved/own-files.ts';
import type { Block } from '../../../store/block.ts';
import { shownWithContext } from '../../../store/context-view.ts';
import { type Criteria, Judge, tally } from '../../../store/judge.ts';
import type { RecordStore } from '../../../store/record-store.ts';

export interface SaveRequest {
  readonly path: string;
  readonly overwrite: boolean;
  readonly criteria: Criteria;
  /** The positions of the records to save, whatever the criteria say; null for all that are shown. */
  readonly marked: readonly number[] | null;
}

export interface Saved {
  readonly records: number;
  /** Shown records whose file has changed since they were read. */
  readonly missing: number;
}

type Encoder = (batch: Batch, chosen: Uint8Array) => Buffer;

/** Writes the shown records to a file, as JSON if its extension says so. Fails with EEXIST unless it may overwrite. */
export async function saveRecords(store: RecordStore, parser: Parser, request: SaveRequest): Promise<Saved> {
  const path = request.path.replace(/^~(?=\/)/, () => homedir());
  const encode = /\.(?:json|jsonl|ndjson)$/i.test(path) ? jsonEncoder(parser) : rawEncoder();
  // A judge of its own, because the user may go on changing the filters meanwhile.
  const judge = new Judge(store, parser, request.criteria);
  const choose = (block: Block): Uint8Array =>
    request.marked ? markedIn(block, request.marked) : shownWithContext(store, judge, block);
  const write = (file: FileHandle): Promise<Saved> => writeChosen(store, choose, encode, file);
  // The file may be the very one being viewed.
  if (request.overwrite) return replaceFile(path, write);
  const file = await open(path, 'wx');
  return write(file).finally(() => file.close());
}

function markedIn({ first, end }: Block, marked: readonly number[]): Uint8Array {
  const chosen = new Uint8Array(end - first);
  for (const position of marked) if (position >= first && position < end) chosen[position - first] = 1;
  return chosen;
}

async function writeChosen(
  store: RecordStore,
  choose: (block: Block) => Uint8Array,
  encode: Encoder,
  file: FileHandle,
): Promise<Saved> {
  const { end } = store;
  let [records, missing] = [0, 0];
  // By position, because blocks are joined and dropped while the file is being written.
  for (let position = 0; position < end; ) {
    const block = store.blocks[store.blockIndexAt(position)];
    if (!block) break;
    const chosen = choose(block);
    chosen.fill(0, 0, Math.max(0, position - block.first)).fill(0, Math.max(0, end - block.first));
    const count = tally(block, chosen, chosen.length).records;
    const batch = store.peek(block);
    if (batch) records += count;
    else missing += count;
    position = block.end;
    await (batch ? file.appendFile(encode(batch, chosen)) : null);
  }
  return { records, missing };
}

function jsonEncoder(parser: Parser): Encoder {
  return (batch, chosen) => {
    let text = '';
    for (let index = 0; index < batch.count; index++) {
      if (chosen[index]) text += `${recordToJson(parser.decode(batch, index))}\n`;
    }
    return Buffer.from(text);
  };
}

function rawEncoder(): Encoder {
  const pieces: Buffer[] = [];
  const joiner = new RawJoiner((bytes, start, end) => pieces.push(bytes.subarray(start, end)));
  // The rest of a record past the size limit is never shown, but belongs in the file when its start does.
  const lastWasChosen = new Map<Source, boolean>();
  return (batch, chosen) => {
    for (let index = 0; index < batch.count; index++) {
      const source = sourceOf(batch, index);
      if (!(batch.flags[index]! & OVERFLOW)) lastWasChosen.set(source, chosen[index] === 1);
      if (lastWasChosen.get(source)) joiner.write(batch, index, index + 1);
    }
    return Buffer.concat(pieces.splice(0));
  };
}
