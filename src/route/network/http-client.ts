import type { Agent, OutgoingHttpHeaders } from 'node:http';
import { Deferral, Refusal } from '../outlets/outbox.ts';

const TIMEOUT_MS = 10_000;
const LONGEST_PAUSE_MS = 3_600_000;
const MAX_ANSWER_LENGTH = 64 * 1024;
/** The statuses that OTLP calls retryable; they mean the same for any server. */
const PASSING_TROUBLE = new Set([429, 502, 503, 504]);

export interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: string;
}

/** `Retry-After` holds a number of seconds, or a date. */
function deferral(problem: string, retryAfter = ''): Deferral {
  const asked = /^\d+(\.\d+)?$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  if (!(asked > 0)) return new Deferral(problem, 0);
  return new Deferral(
    `${problem}, and asks for a pause of ${Math.ceil(asked / 1000)} s`,
    Math.min(asked, LONGEST_PAUSE_MS),
  );
}

/** Makes requests over a kept connection. */
export class HttpClient {
  private agent: Agent | null = null;

  /** Gives the start of the answer's body. A status that will not get better is a Refusal. */
  async request({ method, url, headers, body }: HttpRequest): Promise<string> {
    const http = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
    this.agent ??= new http.Agent({ keepAlive: true });
    const { agent } = this;
    return new Promise((resolve, reject) => {
      const request = http.request(url, { method, headers, agent, timeout: TIMEOUT_MS }, (response) => {
        const { statusCode = 0, statusMessage = '' } = response;
        let answer = '';
        response.setEncoding('utf8').on('error', reject);
        response.on('data', (text: string) => {
          if (answer.length < MAX_ANSWER_LENGTH) answer += text;
        });
        response.on('end', () => {
          const problem = `it answers ${statusCode} ${statusMessage}`.trim();
          if (statusCode < 300) resolve(answer);
          else if (PASSING_TROUBLE.has(statusCode)) reject(deferral(problem, response.headers['retry-after']));
          else reject(new Refusal(problem));
        });
      });
      request.on('timeout', () => request.destroy(new Error('it does not answer')));
      request.on('error', reject).end(body);
    });
  }

  close(): void {
    this.agent?.destroy();
  }
}
