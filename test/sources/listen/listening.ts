import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { jsonLines, type RunOptions, runPython, startLogview, until } from '../../support/run.ts';

/** The built program, listening on a free port unless told otherwise. */
export async function startListening(args = ['--listen', '0', '-o', 'json'], options?: RunOptions) {
  const logview = startLogview(args, options);
  logview.child.stdin.end();
  // A bare port is announced for TCP and then for UDP.
  await until(() => logview.output().stderr.includes(args.includes('0') ? 'listening on udp' : 'listening on'));
  const port = Number(/tcp:\/\/.*:(\d+)/.exec(logview.output().stderr)?.[1]);
  return {
    ...logview,
    port,
    waitForOutput: (text: string) => until(() => logview.output().stdout.includes(text)),
    waitForMessage: (text: string) => until(() => logview.output().stderr.includes(text)),
    /** Runs Python with `log`, a logger that writes to the handler. `PORT` is the TCP port and `UDP` the other. */
    async logFrom(handler: string, code: string) {
      const udp = /udp:\/\/.*:(\d+)/.exec(logview.output().stderr)?.[1];
      const { stdout, stderr } = await runPython(`
import logging, socket
from logging.handlers import *
HOST, PORT, UDP = '127.0.0.1', ${port || 0}, ${udp ?? 0}
log = logging.getLogger('shop.db'); log.setLevel('DEBUG'); log.addHandler(${handler})
${code}`);
      expect(stderr).toBe('');
      return stdout;
    },
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      logview.child.kill(signal);
      logview.child.kill('SIGCONT');
      const { status, stdout, stderr } = await logview.finished;
      const messages = stderr.split('\n').filter((line) => line && !line.includes('listening on'));
      return { status, stdout, messages, records: () => jsonLines(stdout) };
    },
  };
}

export async function connectTo(port: number) {
  const socket = connect(port, '127.0.0.1').resume();
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket.on('error', () => {});
}

/** Sends bytes on a connection of their own, and waits until logview has closed it. */
export async function send(port: number, data: string | Buffer) {
  const socket = await connectTo(port);
  await new Promise((resolve) => socket.end(data).on('close', resolve));
}
