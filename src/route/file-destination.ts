import { recordToJson } from '../record/record-json.ts';
import { type Destination, decoding, type LineForm } from './destination.ts';
import { fileIdentity } from './outlets/file-identity.ts';

/** Appends to a file. */
export function fileDestination(path: string, form: LineForm): Destination {
  return {
    key: fileIdentity(path),
    open(outlets, parser) {
      const file = outlets.file(path);
      const writeJson = decoding(parser, (record) => file.writeRecord(`${recordToJson(record)}\n`));
      file.open('a');
      file.startOnNewLine();
      return (batch, from, to) => {
        if (!file.open('a')) return;
        if (form === 'raw') file.writeRaw(batch, from, to);
        else writeJson(batch, from, to);
      };
    },
  };
}
