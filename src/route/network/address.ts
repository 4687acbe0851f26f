export interface HostAndPort {
  readonly host: string;
  readonly port: number;
}

/** A host and a port, or the path of a Unix socket. */
export type Address = HostAndPort | { readonly path: string };

export function describeAddress(address: Address): string {
  if ('path' in address) return address.path;
  return `${address.host.includes(':') ? `[${address.host}]` : address.host}:${address.port}`;
}
