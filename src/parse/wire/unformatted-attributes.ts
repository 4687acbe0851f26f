import { percentFormat } from '../../python/percent-format.ts';
import { pythonStr } from '../../python/python-value.ts';
import { itemsOf, readLiteral } from '../../python/read-repr.ts';
import type { Fields } from '../../record/log-record.ts';

/** Does what `LogRecord.getMessage` does. Arguments that do not fit their `msg` stay beside it, so nothing is lost. */
export function mergeArguments(attributes: Fields, argsRepr: string): void {
  const [format, earlier] = [attributes.get('msg'), attributes.get('message')];
  if (typeof format !== 'string') return;
  const hasArguments = !['()', '[]', '{}'].includes(argsRepr);
  const formatted = hasArguments ? percentFormat(format, argsRepr) : { text: format, isCertain: true };
  // Another handler's formatter may have left the message, made with the real objects.
  const message = formatted?.isCertain || typeof earlier !== 'string' ? formatted?.text : earlier;
  if (message === undefined) return;
  attributes.set('msg', message);
  attributes.delete('args');
}

/** HTTPHandler sends a traceback only if another handler has formatted it. Otherwise its last line can be rebuilt. */
export function describeException(attributes: Fields): void {
  const info = attributes.get('exc_info');
  if (typeof info !== 'string') return;
  const [type = '', instance = ''] = itemsOf(info) ?? [];
  const className = /^<(?:class|type) '(?:exceptions\.|__main__\.)?([^']+)'>$/.exec(type)?.[1];
  if (className && !attributes.get('exc_text')) attributes.set('exc_text', lastLine(className, instance));
  if (attributes.get('exc_text') || type === 'None' || info === 'False') attributes.delete('exc_info');
}

function lastLine(className: string, instance: string): string {
  const call = /^\w+(\(.*\))$/s.exec(instance)?.[1];
  const args = call ? itemsOf(call) : null;
  if (args?.length === 0) return className;
  if (args?.length !== 1) return `${className}: ${call ?? instance}`;
  return `${className}: ${className === 'KeyError' ? args[0] : pythonStr(readLiteral(args[0]!).value)}`;
}
