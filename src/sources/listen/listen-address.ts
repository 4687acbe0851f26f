import { UsageError } from '../../record/problems.ts';

export interface NetworkEndpoint {
  readonly transport: 'tcp' | 'udp';
  readonly host: string;
  readonly port: number;
}

export interface UnixEndpoint {
  readonly transport: 'unix';
  readonly path: string;
}

export type Endpoint = NetworkEndpoint | UnixEndpoint;

/** What one `--listen` asks for. Its endpoints are served together or not at all. */
export type ListenAddress = readonly Endpoint[];

const LOOPBACK = '127.0.0.1';
const PYTHON_DEFAULTS: ListenAddress = [
  { transport: 'tcp', host: LOOPBACK, port: 9020 },
  { transport: 'udp', host: LOOPBACK, port: 9021 },
];
const NETWORK_ADDRESS =
  /^(?:(?<scheme>tcp|udp):\/\/)?(?:(?:\[(?<ipv6>[\w:.%]+)\]|(?<host>[\w.-]*)):)?(?<port>\d+)\/?$/i;
const FORMS = 'PORT, HOST:PORT, tcp://HOST:PORT, udp://HOST:PORT or unix://PATH';
// The system cuts a longer path short without a word.
const MAX_SOCKET_PATH_BYTES = process.platform === 'linux' ? 107 : 103;

/** The addresses of `--listen`. An empty one, or none at all, means Python's default ports. */
export function parseAddresses(texts: readonly string[]): ListenAddress[] {
  const addresses = (texts.length > 0 ? texts : ['']).map(parseAddress);
  const taken = new Set<string>();
  const isNew = (endpoint: Endpoint): boolean => {
    const url = urlOf(endpoint);
    if (taken.has(url)) return false;
    if (endpoint.transport === 'unix' || endpoint.port !== 0) taken.add(url);
    return true;
  };
  return addresses.map((address) => address.filter(isNew));
}

function parseAddress(text: string): ListenAddress {
  if (text === '') return PYTHON_DEFAULTS;
  if (/^unix:\/\/./i.test(text)) return [unixEndpoint(text.slice('unix://'.length))];
  const parts = NETWORK_ADDRESS.exec(text)?.groups;
  if (!parts) throw new UsageError(`--listen ${text} is not an address: ${hintFor(text)}`);
  const port = Number(parts.port);
  if (port > 65535) throw new UsageError(`--listen ${text} has no such port: give one from 0 to 65535`);
  const host = parts.ipv6 ?? (parts.host || LOOPBACK);
  const scheme = parts.scheme?.toLowerCase();
  return (['tcp', 'udp'] as const)
    .filter((transport) => scheme === undefined || scheme === transport)
    .map((transport) => ({ transport, host, port }));
}

function unixEndpoint(path: string): UnixEndpoint {
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH_BYTES) {
    throw new UsageError(`the socket path ${path} is too long: keep it within ${MAX_SOCKET_PATH_BYTES} bytes`);
  }
  return { transport: 'unix', path };
}

function hintFor(text: string): string {
  if (/^(?:https?|syslog):\/\//i.test(text)) return 'write HOST:PORT, which takes every protocol';
  if (/^(?:localhost|[\d.]+)$/.test(text)) return `add a port, as in ${text}:9020`;
  if (text.includes(':')) return `write ${FORMS}`;
  if (/\.sock(?:et)?$/.test(text)) return `write unix://${text}`;
  return `write ${FORMS}; to read a file as well, put it before --listen`;
}

function hostAndPort(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export function urlOf(endpoint: Endpoint): string {
  if (endpoint.transport === 'unix') return `unix://${endpoint.path}`;
  return `${endpoint.transport}://${hostAndPort(endpoint.host, endpoint.port)}`;
}

/** Whether only this machine can reach an IP address. */
export function isLoopback(ip: string): boolean {
  return ip === '::1' || /^(?:::ffff:)?127\./.test(ip);
}
