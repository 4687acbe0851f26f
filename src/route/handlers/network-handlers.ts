import { levelNameOf } from '../../python/logging/record-attributes.ts';
import { recordToPickleFrame } from '../../python/pickle/record-pickle.ts';
import { FACILITIES, SOCK_DGRAM, SOCK_STREAM } from '../../python/python-names.ts';
import type { ConfigNode } from '../config/config-node.ts';
import { type Address, describeAddress, type HostAndPort } from '../network/address.ts';
import { DatagramTransport } from '../network/datagram-transport.ts';
import { createFormTransport, recordToForm } from '../network/form-transport.ts';
import { createMailTransport } from '../network/mail-transport.ts';
import { StreamTransport } from '../network/stream-transport.ts';
import { UnixDatagramTransport } from '../network/unix-datagram-transport.ts';
import type { Transport } from '../outlets/outbox.ts';
import type { EntryFormat, HandledRecord, HandlerClass, HandlerPlan } from './handler.ts';

/** SysLogHandler goes by the level's name, and takes any other for a warning. */
const SEVERITIES = new Map(Object.entries({ CRITICAL: 2, ERROR: 3, WARNING: 4, INFO: 6, DEBUG: 7 }));

function sendingPlan<Message extends Buffer | string>(
  target: string,
  createTransport: () => Transport<Message>,
  encode: (entry: HandledRecord, format: EntryFormat) => Message,
): HandlerPlan {
  return {
    target,
    open({ outlets, format }) {
      const outbox = outlets.outbox(target, createTransport());
      return {
        emit(entry) {
          const message = encode(entry, format);
          outbox.push(message, message.length);
        },
      };
    },
  };
}

function socketPlan(
  address: Address,
  type: number,
  encode: (entry: HandledRecord, format: EntryFormat) => Buffer,
): HandlerPlan {
  const scheme = 'path' in address ? 'unix' : type === SOCK_STREAM ? 'tcp' : 'udp';
  const createTransport = (): Transport<Buffer> => {
    if (type === SOCK_STREAM) return new StreamTransport(address);
    return 'path' in address ? new UnixDatagramTransport(address.path) : new DatagramTransport(address);
  };
  const socket = `${scheme}://${describeAddress(address)}`;
  return { ...sendingPlan(socket, createTransport, encode), socket };
}

function hostAndPort(host: ConfigNode, port: ConfigNode): HostAndPort {
  const number = port.number(true);
  if (!Number.isInteger(number) || number < 1 || number > 0xffff)
    port.fail(`${port.quoted} is not a port: write 1 to 65535`);
  return { host: host.text() || 'localhost', port: number };
}

function pairOf(node: ConfigNode, shape: string): [ConfigNode, ConfigNode] {
  if (!Array.isArray(node.value) || node.value.length !== 2) node.fail(`it is not a pair: write [${shape}]`);
  return node.items() as [ConfigNode, ConfigNode];
}

function credentialsOf(handler: ConfigNode): { user: string; pass: string } | undefined {
  const node = handler.get('credentials').given;
  const pair = node && pairOf(node, 'user, password');
  return pair && { user: pair[0].text(), pass: pair[1].text() };
}

function pickleHandler(type: number): HandlerClass {
  return {
    parameters: ['host', 'port'],
    plan(node) {
      const [host, port] = [node.get('host'), node.get('port')];
      const address = port.value === null ? { path: host.text() } : hostAndPort(host, port);
      return socketPlan(address, type, ({ record }) => recordToPickleFrame(record));
    },
  };
}

export const SOCKET_HANDLER = pickleHandler(SOCK_STREAM);
export const DATAGRAM_HANDLER = pickleHandler(SOCK_DGRAM);

function facilityOf(node: ConfigNode): number {
  const name = node.given?.text() ?? 'user';
  return /^\d+$/.test(name) ? Number(name) : FACILITIES.indexOf(node.choice(FACILITIES, 'a facility', name));
}

function syslogAddress(node: ConfigNode): Address {
  if (node.isAbsent) return { host: 'localhost', port: 514 };
  if (typeof node.value !== 'string' || /^[\w.-]+:\d+$/.test(node.value))
    return hostAndPort(...pairOf(node, 'host, port'));
  return { path: node.text() };
}

export const SYSLOG_HANDLER: HandlerClass = {
  parameters: ['address', 'facility', 'socktype', 'timeout'],
  properties: ['ident', 'append_nul'],
  plan(node) {
    const facility = facilityOf(node.get('facility'));
    const ident = node.get('.').get('ident').given?.text() ?? '';
    const end = (node.get('.').get('append_nul').given?.flag() ?? true) ? '\0' : '';
    const type = node.get('socktype').given?.number() ?? SOCK_DGRAM;
    return socketPlan(syslogAddress(node.get('address')), type, (entry, format) => {
      const severity = SEVERITIES.get(levelNameOf(entry.record)) ?? SEVERITIES.get('WARNING')!;
      // On a stream a NUL ends the message, so one in the log's text would start a forged message.
      const text = type === SOCK_STREAM ? format(entry).replaceAll('\0', '\\x00') : format(entry);
      return Buffer.from(`<${facility * 8 + severity}>${ident}${text}${end}`);
    });
  },
};

export const HTTP_HANDLER: HandlerClass = {
  parameters: ['host', 'url', 'method', 'secure', 'credentials', 'context'],
  plan(node) {
    const [host, verb] = [node.get('host'), node.get('method').given];
    const origin = `${node.get('secure').flag() ? 'https' : 'http'}://${host.text()}`;
    if (/[/?#]/.test(host.text()) || !URL.canParse(origin))
      host.fail(`${host.quoted} is not a host: write HOST or HOST:PORT`);
    const url = new URL(origin + node.get('url').text().replace(/^\/?/, '/'));
    const method = verb?.choice(['GET', 'POST'], 'a method of HTTPHandler', verb.text().toUpperCase()) ?? 'GET';
    const login = credentialsOf(node);
    node
      .get('context')
      .given?.warn('logview cannot use an SSL context: name your own authority in NODE_EXTRA_CA_CERTS');
    const plan = sendingPlan(
      url.origin + url.pathname,
      () => createFormTransport(url, method, login ? `${login.user}:${login.pass}` : null),
      ({ record }) => recordToForm(record),
    );
    return { ...plan, socket: `tcp://${url.host}` };
  },
};

export const SMTP_HANDLER: HandlerClass = {
  parameters: ['mailhost', 'fromaddr', 'toaddrs', 'subject', 'credentials', 'secure', 'timeout'],
  plan(node) {
    const [mailhost, toaddrs] = [node.get('mailhost'), node.get('toaddrs')];
    const login = credentialsOf(node);
    const options = {
      server: Array.isArray(mailhost.value)
        ? hostAndPort(...pairOf(mailhost, 'host, port'))
        : { host: mailhost.text(), port: 25 },
      from: node.get('fromaddr').text(),
      to: (Array.isArray(toaddrs.value) ? toaddrs.items() : [toaddrs]).map((address) => address.text()),
      subject: node.get('subject').text(),
      login,
      startTls: login !== undefined && !node.get('secure').isAbsent,
      timeoutMs: (node.get('timeout').given?.number() ?? 5) * 1000,
    };
    return sendingPlan(
      `mail for ${options.to.join(', ')} at ${describeAddress(options.server)}`,
      () => createMailTransport(options),
      (entry, format) => format(entry).replace(/\n?$/, '\n'),
    );
  },
};
