import type { Socket } from 'node:net';
import { describeError } from '../../record/problems.ts';
import { Refusal, type Transport } from '../outlets/outbox.ts';
import type { HostAndPort } from './address.ts';
import { connectTo } from './stream-transport.ts';

export interface MailOptions {
  readonly server: HostAndPort;
  readonly from: string;
  readonly to: string[];
  readonly subject: string;
  readonly login: { readonly user: string; readonly pass: string } | undefined;
  readonly startTls: boolean;
  readonly timeoutMs: number;
}

/** One mail for each message, which is only ever the body. */
export function createMailTransport(options: MailOptions): Transport<string> {
  const { server, from, to, subject, login, startTls, timeoutMs } = options;
  let connection: Socket | undefined;
  return {
    batchSize: 1,
    async send([text]) {
      const { default: nodemailer } = await import('nodemailer');
      // nodemailer's own lookup asks DNS before the hosts file.
      connection = await connectTo(server);
      const mailer = nodemailer.createTransport({
        ...server,
        connection,
        secure: false,
        auth: login,
        requireTLS: startTls,
        ignoreTLS: !startTls,
        greetingTimeout: timeoutMs,
        socketTimeout: timeoutMs,
        disableFileAccess: true,
        disableUrlAccess: true,
      });
      try {
        await mailer.sendMail({ from, to, subject, text });
      } catch (error) {
        const { responseCode = 0 } = error as { responseCode?: number };
        throw responseCode >= 500 ? new Refusal(describeError(error)) : error;
      } finally {
        connection.destroySoon();
      }
    },
    close: () => void connection?.destroy(),
  };
}
