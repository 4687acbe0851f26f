import { type Endpoint, isLoopback, urlOf } from './listen-address.ts';

const LOCAL_FORM_OF_WILDCARD: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

const OTHER_WAYS = [
  'Or quit, and start logview on a program, a pipe or a file:',
  '',
  '  logview --tree -- python app.py',
  '  python app.py 2>&1 | logview --tree',
  '  logview --tree app.log',
];

/** What is said once the sockets are ready. */
export function announcementsOf(endpoints: readonly Endpoint[]): string[] {
  const hosts = new Set(endpoints.flatMap((endpoint) => (endpoint.transport === 'unix' ? [] : [endpoint.host])));
  return [
    ...endpoints.map((endpoint) => `listening on ${urlOf(endpoint)}`),
    ...[...hosts]
      .filter((host) => !isLoopback(host))
      .map(
        (host) => `there is no authentication, so anyone who reaches ${host} can send records: use a trusted network`,
      ),
  ];
}

/** The lines for an empty log pane: how to connect to the real address, or why nothing can. */
export function adviceFor(
  endpoints: readonly Endpoint[],
  failures: readonly string[],
  showOtherWays: boolean,
): string[] {
  const best = endpoints.find(({ transport }) => transport !== 'udp') ?? endpoints[0];
  const paragraphs = [failures, best ? howToConnect(best) : [], showOtherWays ? OTHER_WAYS : []];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}

function howToConnect(endpoint: Endpoint): string[] {
  return [
    `Listening on ${urlOf(endpoint)}. Add this to your Python program:`,
    '',
    '  import logging.handlers; logging.root.setLevel("DEBUG")',
    `  logging.root.addHandler(logging.handlers.${handlerFor(endpoint)})`,
  ];
}

function handlerFor(endpoint: Endpoint): string {
  if (endpoint.transport === 'unix') return `SocketHandler(${JSON.stringify(endpoint.path)}, None)`;
  const host = LOCAL_FORM_OF_WILDCARD[endpoint.host] ?? endpoint.host;
  if (endpoint.transport === 'tcp') return `SocketHandler("${host}", ${endpoint.port})`;
  // DatagramHandler cannot use IPv6.
  if (host.includes(':')) return `SysLogHandler(("${host}", ${endpoint.port}))`;
  return `DatagramHandler("${host}", ${endpoint.port})`;
}
