import { CUT, OVERFLOW, rawBytesOf } from '../../record/batch.ts';
import { nearest } from '../../record/nearest.ts';
import { UsageError } from '../../record/problems.ts';
import { recordToJson } from '../../record/record-json.ts';
import { type Destination, decoding, type LineForm } from '../destination.ts';
import type { Transport } from '../outlets/outbox.ts';
import type { HostAndPort } from './address.ts';
import { DatagramTransport } from './datagram-transport.ts';
import { encodeLogRecord } from './otlp-payload.ts';
import { createOtlpTransport } from './otlp-transport.ts';
import { StreamTransport } from './stream-transport.ts';
import { recordToSyslog } from './syslog-message.ts';

interface Endpoint extends HostAndPort {
  readonly url: URL;
  /** The address for messages, without a password or a query. */
  readonly label: string;
  readonly form: LineForm;
}

interface Scheme {
  readonly transport: 'tcp' | 'udp';
  readonly defaultPort?: number;
  readonly opener: (endpoint: Endpoint) => Destination['open'];
}

type TransportClass = new (address: HostAndPort) => Transport<Buffer>;

const LINE_END = Buffer.from('\n');

function lines(Carrier: TransportClass): Scheme['opener'] {
  return ({ host, port, label, form }) =>
    (outlets, parser) => {
      const outbox = outlets.outbox(label, new Carrier({ host, port }));
      const push = (line: Buffer): void => outbox.push(line, line.length);
      if (form === 'json') return decoding(parser, (record) => push(Buffer.from(`${recordToJson(record)}\n`)));
      return (batch, from, to) => {
        for (let index = from; index < to; index++) {
          const bytes = rawBytesOf(batch, index);
          const isOpenEnded = bytes.at(-1) !== LINE_END[0] && !(batch.flags[index]! & (CUT | OVERFLOW));
          // A copy, so that a waiting record does not keep its whole batch alive.
          push(Buffer.concat(isOpenEnded ? [bytes, LINE_END] : [bytes]));
        }
      };
    };
}

function syslog(Carrier: TransportClass, frame: (message: string) => string): Scheme['opener'] {
  return ({ host, port, label }) =>
    (outlets, parser) => {
      const outbox = outlets.outbox(label, new Carrier({ host, port }));
      return decoding(parser, (record) => {
        const bytes = Buffer.from(frame(recordToSyslog(record)));
        outbox.push(bytes, bytes.length);
      });
    };
}

function otlp(protocol: string): Scheme['opener'] {
  return ({ url, port, label }) =>
    (outlets, parser) => {
      const target = new URL(url.href.replace(url.protocol, protocol));
      target.port = String(port);
      if (target.pathname === '/') target.pathname = '/v1/logs';
      const outbox = outlets.outbox(label, createOtlpTransport(target, process.env));
      return decoding(parser, (record) => {
        const encoded = encodeLogRecord(record, Date.now() * 1000);
        outbox.push(encoded, encoded.json.length);
      });
    };
}

/** RFC 6587's octet counting. */
const withLength = (message: string): string => `${Buffer.byteLength(message)} ${message}`;

const SYSLOG_OVER_UDP: Scheme = {
  transport: 'udp',
  defaultPort: 514,
  opener: syslog(DatagramTransport, (message) => message),
};

const SCHEMES = new Map<string, Scheme>([
  ['tcp', { transport: 'tcp', opener: lines(StreamTransport) }],
  ['udp', { transport: 'udp', opener: lines(DatagramTransport) }],
  ['syslog', SYSLOG_OVER_UDP],
  ['syslog+udp', SYSLOG_OVER_UDP],
  ['syslog+tcp', { transport: 'tcp', defaultPort: 514, opener: syslog(StreamTransport, withLength) }],
  ['otlp+http', { transport: 'tcp', defaultPort: 4318, opener: otlp('http:') }],
  ['otlp+https', { transport: 'tcp', defaultPort: 443, opener: otlp('https:') }],
]);

/** The destination for `SCHEME://HOST:PORT`. */
export function networkDestination(address: string, form: LineForm): Destination {
  const name = address.slice(0, address.indexOf(':')).toLowerCase();
  const scheme = SCHEMES.get(name);
  if (!scheme) {
    const likely = /^(otlp|https?)$/.test(name)
      ? `otlp+${name.replace('otlp', 'http')}`
      : nearest(name, SCHEMES.keys());
    const advice = likely ? `did you mean ${likely}://?` : `use ${[...SCHEMES.keys()].join('://, ')}:// or a file`;
    throw new UsageError(`a route cannot send to ${name}://: ${advice}`);
  }
  const url = URL.canParse(address) ? new URL(address) : null;
  const port = Number(url?.port || scheme.defaultPort);
  if (!url?.hostname || !port || !URL.canParse(`http://${url.host}`)) {
    throw new UsageError(`"${address}" is not an address that a route can send to: write ${name}://HOST:PORT`);
  }
  const label = `${name}://${url.hostname}:${port}`;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return {
    key: label + url.pathname + url.search,
    socket: `${scheme.transport}://${url.hostname}:${port}`,
    open: scheme.opener({ url, host, port, label, form }),
  };
}
