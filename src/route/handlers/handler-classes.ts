import {
  FILE_HANDLER,
  ROTATING_FILE_HANDLER,
  TIMED_ROTATING_FILE_HANDLER,
  WATCHED_FILE_HANDLER,
} from './file-handlers.ts';
import { MEMORY_HANDLER, NULL_HANDLER, QUEUE_HANDLER } from './forwarding-handlers.ts';
import type { HandlerClass } from './handler.ts';
import { DATAGRAM_HANDLER, HTTP_HANDLER, SMTP_HANDLER, SOCKET_HANDLER, SYSLOG_HANDLER } from './network-handlers.ts';
import { STREAM_HANDLER } from './stream-handler.ts';

export const HANDLER_CLASSES: ReadonlyMap<string, HandlerClass> = new Map([
  ['logging.StreamHandler', STREAM_HANDLER],
  ['logging.FileHandler', FILE_HANDLER],
  ['logging.NullHandler', NULL_HANDLER],
  ['logging.handlers.WatchedFileHandler', WATCHED_FILE_HANDLER],
  ['logging.handlers.RotatingFileHandler', ROTATING_FILE_HANDLER],
  ['logging.handlers.TimedRotatingFileHandler', TIMED_ROTATING_FILE_HANDLER],
  ['logging.handlers.SocketHandler', SOCKET_HANDLER],
  ['logging.handlers.DatagramHandler', DATAGRAM_HANDLER],
  ['logging.handlers.SysLogHandler', SYSLOG_HANDLER],
  ['logging.handlers.HTTPHandler', HTTP_HANDLER],
  ['logging.handlers.SMTPHandler', SMTP_HANDLER],
  ['logging.handlers.MemoryHandler', MEMORY_HANDLER],
  ['logging.handlers.QueueHandler', QUEUE_HANDLER],
  ['colorlog.StreamHandler', STREAM_HANDLER],
]);
