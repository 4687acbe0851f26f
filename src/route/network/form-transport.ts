import { attributesOf } from '../../python/logging/record-attributes.ts';
import { pythonStr } from '../../python/python-value.ts';
import type { LogRecord } from '../../record/log-record.ts';
import type { Transport } from '../outlets/outbox.ts';
import { HttpClient } from './http-client.ts';

/** The record's attributes as the form that Python's HTTPHandler sends. */
export function recordToForm(record: LogRecord): string {
  const attributes = attributesOf(record).set('args', '()').set('message', record.message);
  return new URLSearchParams(
    [...attributes].map(([name, value]): [string, string] => [name, pythonStr(value)]),
  ).toString();
}

/** One request for each form. `credentials` is `user:password`. */
export function createFormTransport(url: URL, method: 'GET' | 'POST', credentials: string | null): Transport<string> {
  const client = new HttpClient();
  const headers = {
    ...(credentials === null ? {} : { Authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }),
    ...(method === 'POST' ? { 'Content-Type': 'application/x-www-form-urlencoded' } : {}),
  };
  return {
    batchSize: 1,
    async send([form]) {
      if (method === 'POST') await client.request({ method, url, headers, body: form });
      else
        await client.request({ method, url: new URL(`${url.search || '?'}${url.search && '&'}${form}`, url), headers });
    },
    close: () => client.close(),
  };
}
