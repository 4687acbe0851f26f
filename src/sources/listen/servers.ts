import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { type AddressInfo, createServer, isIP, type Server, type Socket } from 'node:net';
import { MAX_CONNECTIONS } from '../../record/limits.ts';
import { describeError, errorCode } from '../../record/problems.ts';
import { type Endpoint, type ListenAddress, type NetworkEndpoint, type UnixEndpoint, urlOf } from './listen-address.ts';
import { listenPrivately } from './unix-socket.ts';

export interface ServerEvents {
  /** `name` says who the client is: `tcp://HOST:PORT`. */
  connection(socket: Socket, name: string): void;
  datagram(bytes: Buffer, name: string): void;
  /** One client could not be taken in. The server goes on. */
  error(error: Error, url: string): void;
}

export interface BoundServer {
  /** With the real address and port. */
  readonly endpoint: Endpoint;
  close(): void;
}

// UDP has no way to slow a sender, so a burst has to fit here. The system may grant less.
const DATAGRAM_BUFFER_SIZES = [32, 8, 4, 1].map((mebibytes) => mebibytes * 1024 * 1024);

const REMEDIES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'stop the program that has it, or give --listen another (port 0 picks a free one)',
  EADDRNOTAVAIL: 'give an address of this machine',
  ENOTFOUND: 'give a name or an address of this machine',
  EAI_AGAIN: 'give a name or an address of this machine',
};

/** Opens every endpoint of an address, or none: then it throws an error whose message is for the user. */
export async function bindAddress(address: ListenAddress, events: ServerEvents): Promise<BoundServer[]> {
  const servers: BoundServer[] = [];
  for (const endpoint of address) {
    try {
      servers.push(await bindBeside(servers[0]?.endpoint, endpoint, events));
    } catch (error) {
      for (const server of servers) server.close();
      throw new Error(explainFailure(endpoint, error));
    }
  }
  return servers;
}

function explainFailure(endpoint: Endpoint, error: unknown): string {
  const failure = `cannot listen on ${urlOf(endpoint)} (${describeError(error)})`;
  if (endpoint.transport === 'unix') return `${failure}: choose another path`;
  const code = errorCode(error) ?? '';
  if (code === 'EACCES') return `${failure}: choose a port above 1023`;
  return `${failure}: ${REMEDIES[code] ?? 'choose another address'}`;
}

/** With port 0, UDP takes the number that TCP was given if it is free, so that there is only one to remember. */
async function bindBeside(first: Endpoint | undefined, endpoint: Endpoint, events: ServerEvents): Promise<BoundServer> {
  if (endpoint.transport === 'unix') return bindUnix(endpoint, events);
  const resolved = { ...endpoint, host: await resolveHost(endpoint.host) };
  if (endpoint.transport === 'tcp') return bindTcp(resolved, events);
  if (endpoint.port !== 0 || first?.transport !== 'tcp') return bindUdp(resolved, events);
  return bindUdp({ ...resolved, port: first.port }, events).catch(() => bindUdp(resolved, events));
}

/** IPv4 comes first because DatagramHandler speaks nothing else. */
async function resolveHost(host: string): Promise<string> {
  if (isIP(host)) return host;
  const found = await lookup(host, { all: true });
  return (found.find(({ family }) => family === 4) ?? found[0]!).address;
}

function clientName(transport: NetworkEndpoint['transport'], host = 'unknown', port = 0): string {
  return urlOf({ transport, host: host.startsWith('::ffff:') ? host.slice('::ffff:'.length) : host, port });
}

function serving(server: Server, endpoint: Endpoint, events: ServerEvents): BoundServer {
  server.on('error', (error) => events.error(error, urlOf(endpoint)));
  return { endpoint, close: () => void server.close() };
}

async function bindTcp(endpoint: NetworkEndpoint, events: ServerEvents): Promise<BoundServer> {
  // Keep-alive probes free the place of a client whose machine has gone.
  const server = createServer({ keepAlive: true, keepAliveInitialDelay: 60_000 }, (socket) =>
    events.connection(socket, clientName('tcp', socket.remoteAddress, socket.remotePort)),
  );
  await once(server.listen({ host: endpoint.host, port: endpoint.port, backlog: MAX_CONNECTIONS }), 'listening');
  return serving(server, { ...endpoint, port: (server.address() as AddressInfo).port }, events);
}

async function bindUnix(endpoint: UnixEndpoint, events: ServerEvents): Promise<BoundServer> {
  let clients = 0;
  const server = createServer((socket) => events.connection(socket, `${urlOf(endpoint)}#${++clients}`));
  await listenPrivately(server, endpoint.path);
  return serving(server, endpoint, events);
}

async function bindUdp(endpoint: NetworkEndpoint, events: ServerEvents): Promise<BoundServer> {
  const socket = createSocket(isIP(endpoint.host) === 6 ? 'udp6' : 'udp4');
  socket.on('message', (bytes, peer) => events.datagram(bytes, clientName('udp', peer.address, peer.port)));
  try {
    await once(socket.bind(endpoint.port, endpoint.host), 'listening');
  } catch (error) {
    socket.close();
    throw error;
  }
  for (const size of DATAGRAM_BUFFER_SIZES) {
    try {
      socket.setRecvBufferSize(size);
      break;
    } catch {
      // Linux grants what it can, but macOS refuses a size that is too large.
    }
  }
  const bound = { ...endpoint, port: socket.address().port };
  socket.on('error', (error) => events.error(error, urlOf(bound)));
  return { endpoint: bound, close: () => void socket.close() };
}
