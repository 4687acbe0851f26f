import { closeSync, openSync, readSync } from 'node:fs';
import { recordToJson } from '../record/record-json.ts';
import { type Destination, decoding, type LineForm } from './destination.ts';
import { fileIdentity } from './outlets/file-identity.ts';
import type { LogFile } from './outlets/log-file.ts';

/** An earlier run may have left its last line without an end, and the next record must not join it. */
function endsInMidLine(file: LogFile): boolean {
  const size = file.regularStats?.size;
  if (!size) return false;
  const last = Buffer.from('\n');
  try {
    const fd = openSync(file.path, 'r');
    readSync(fd, last, 0, 1, size - 1);
    closeSync(fd);
  } catch {
    // A file that can be written but not read is taken to end well.
  }
  return last.toString() !== '\n';
}

/** Appends to a file. */
export function fileDestination(path: string, form: LineForm): Destination {
  return {
    key: fileIdentity(path),
    open(outlets, parser) {
      const file = outlets.file(path);
      const writeJson = decoding(parser, (record) => file.writeText(`${recordToJson(record)}\n`));
      let needsLineEnd = file.open('a') && endsInMidLine(file);
      return (batch, from, to) => {
        if (!file.open('a')) return;
        if (needsLineEnd) file.writeText('\n');
        needsLineEnd = false;
        if (form === 'raw') file.joiner.write(batch, from, to);
        else writeJson(batch, from, to);
      };
    },
  };
}
