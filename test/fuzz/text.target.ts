import { isUtf8 } from 'node:buffer';
import { scanAll } from '../parse/scanning.ts';
import { agreeingRecordsOf } from '../parse/text/agreement.ts';
import { SAMPLES } from '../parse/text/samples.ts';

export const seeds: Buffer[] = Object.values(SAMPLES).flatMap((samples) => samples.map(([line]) => Buffer.from(line)));

/** Nothing throws, and a scan and a decode agree on every record of well-formed text. */
export function check(input: Buffer): void {
  if (isUtf8(input)) agreeingRecordsOf(input);
  else scanAll(input);
}
