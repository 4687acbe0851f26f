import { readFormRecord } from '../../src/parse/wire/form-record.ts';
import { type MessageSink, WireError } from '../../src/parse/wire/framer.ts';
import { readPickledRecord } from '../../src/parse/wire/python-record.ts';
import { AnyFramer, frameDatagram } from '../../src/parse/wire/recognise.ts';
import { recordToJson } from '../../src/record/record-json.ts';

export const seeds: Buffer[] = [
  '\0\0\0\x0c(dVmsg\nVa\ns.\0\0\0\x02}.',
  '<11>one\ntwo\0<14>three\0',
  '<11>one\n<14>two\n',
  '7 <11>a\nb5 <14>c',
  "GET /?msg=%s+%5.2f+%*d+%c+%#x&args=(<a+'b'>,Decimal('1.5'),3,4,65,1e3)&created=1.5&levelno=30 HTTP/1.1\r\n\r\n",
  "GET /?msg=%(a)r+%(b)g&args={'a':u'\\xe9','b':2.5}&exc_info=(<class+'E'>,E('x',1),None) HTTP/1.0\r\n\r\n",
  'POST / HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 17\r\n\r\n[{"a":"\\""},{ }]\n',
  'POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n',
].map((stream) => Buffer.from(stream, 'latin1'));

function unlessRefused(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
  }
}

const sink: MessageSink = {
  message(kind, bytes) {
    const read = kind === 'form' ? readFormRecord : kind === 'pickle' ? readPickledRecord : null;
    if (read) unlessRefused(() => JSON.parse(recordToJson(read(bytes, 'client', 1))));
  },
  reply() {},
};

/** Whatever a client sends, the only failure is a refusal. */
export function check(input: Buffer): void {
  unlessRefused(() => frameDatagram(input, sink));
  for (const size of [7, input.length]) {
    unlessRefused(() => {
      const framer = new AnyFramer(sink);
      for (let at = 0; at < input.length; at += size) framer.write(input.subarray(at, at + size));
      framer.idle();
      framer.end();
    });
  }
}
