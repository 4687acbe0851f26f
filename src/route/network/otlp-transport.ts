import { unescape as percentDecode } from 'node:querystring';
import type { Fields } from '../../record/log-record.ts';
import type { Transport } from '../outlets/outbox.ts';
import { HttpClient } from './http-client.ts';
import { encodeExportRequest, type ScopedRecord } from './otlp-payload.ts';

/** The `key=value,key=value` lists of OpenTelemetry's environment variables. */
function pairsOf(list = ''): Array<[string, string]> {
  return [...list.matchAll(/([^=,]+)=([^,]*)/g)].map(([, key, value]) => [key!.trim(), percentDecode(value!.trim())]);
}

function partialRejection(answer: string): { count: number; reason: string } {
  try {
    const { rejectedLogRecords, errorMessage } = JSON.parse(answer).partialSuccess;
    return { count: Number(rejectedLogRecords), reason: String(errorMessage || 'it rejects some records') };
  } catch {
    return { count: 0, reason: '' };
  }
}

/** Batches of log records over OTLP/HTTP. */
export function createOtlpTransport(url: URL, env: NodeJS.ProcessEnv): Transport<ScopedRecord> {
  const client = new HttpClient();
  const resource: Fields = new Map([['service.name', 'logview'], ...pairsOf(env.OTEL_RESOURCE_ATTRIBUTES)]);
  if (env.OTEL_SERVICE_NAME) resource.set('service.name', env.OTEL_SERVICE_NAME);
  const headers = {
    ...Object.fromEntries(pairsOf(env.OTEL_EXPORTER_OTLP_LOGS_HEADERS ?? env.OTEL_EXPORTER_OTLP_HEADERS)),
    'Content-Type': 'application/json',
  };
  return {
    batchSize: 512,
    lingerMs: 250,
    persists: true,
    async send(records, reportLoss) {
      const answer = await client.request({
        method: 'POST',
        url,
        headers,
        body: encodeExportRequest(resource, records),
      });
      const { count, reason } = partialRejection(answer);
      if (count > 0) reportLoss(count, reason);
    },
    close: () => client.close(),
  };
}
