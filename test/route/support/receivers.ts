/** Servers on loopback, each on a free port and closed when the test ends. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { jsonLines, PROJECT, PYTHON, startProcess, until } from '../../support/run.ts';

export const HOST = '127.0.0.1';

async function listening(server, port = 0) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  await once(server.listen(port, HOST), 'listening');
  const stop = async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
  };
  onTestFinished(stop);
  return { port: server.address().port, stop };
}

export async function tcpReceiver({ port = 0 } = {}) {
  const chunks = [];
  const server = createServer((socket) => socket.on('data', (chunk) => chunks.push(chunk)));
  return { ...(await listening(server, port)), text: () => Buffer.concat(chunks).toString() };
}

export async function udpReceiver() {
  const messages = [];
  const socket = createSocket('udp4').on('message', (message) => messages.push(message.toString()));
  await once(socket.bind(0, HOST), 'listening');
  const stop = () => socket[Symbol.asyncDispose]();
  onTestFinished(stop);
  return { port: socket.address().port, messages, stop };
}

/** `answers` are `[status, body]` for the first requests; later ones succeed. */
export async function httpReceiver(answers = []) {
  const requests = [];
  const server = createHttpServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const [status, answer] = answers[requests.length] ?? [200, '{}'];
    requests.push({ url: request.url, headers: request.headers, body });
    response.writeHead(status).end(answer);
  });
  return { ...(await listening(server)), requests };
}

export async function mailReceiver() {
  const mails = [];
  const smtp = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    logger: false,
    onAuth: ({ username, password }, _, done) => done(null, { user: `${username}:${password}` }),
    async onData(stream, { envelope, user }, done) {
      const [, head, body] = /^(.*?)\r\n\r\n(.*)$/s.exec(Buffer.concat(await stream.toArray()).toString());
      mails.push({ user, to: envelope.rcptTo.map(({ address }) => address), head, body });
      done();
    },
  });
  smtp.on('error', () => {});
  return { ...(await listening(smtp.server)), mails };
}

/** See receiver.py for the kinds. */
export async function pythonReceiver(...args) {
  const { output } = startProcess(PYTHON, ['-u', join(PROJECT, 'test/route/support/receiver.py'), ...args]);
  const lines = () => jsonLines(output().stdout.replace(/[^\n]*$/, ''));
  await until(
    () => lines().length > 0,
    () => output().stderr,
  );
  return {
    port: lines()[0],
    async received(count) {
      await until(
        () => lines().length > count,
        () => output().stdout + output().stderr,
      );
      return lines().slice(1);
    },
  };
}
