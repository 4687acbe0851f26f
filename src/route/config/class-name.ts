import { nearest } from '../../record/nearest.ts';
import type { ConfigNode } from './config-node.ts';

/** Classes that Python has and logview does not imitate. */
const NOT_IMITATED =
  /^logging\.(handlers\.)?(NTEventLogHandler|BufferingHandler|BaseRotatingHandler|Handler|BufferingFormatter)$/;

export const lastPartOf = (className: string): string => className.slice(className.lastIndexOf('.') + 1);

/**
 * Looks up the class that a node names. A slip for one of Python's own classes is a mistake; any other unknown class
 * gets one warning that says what happens instead.
 */
export function lookUpClass<Class>(
  node: ConfigNode,
  classes: ReadonlyMap<string, Class>,
  instead: string,
): Class | null {
  const name = classNameIn(node);
  const known = classes.get(name);
  if (known) return known;
  if (/^(logging\.(handlers?\.)?|handlers\.)?\w+$/.test(name) && !NOT_IMITATED.test(name)) {
    const own = [...classes.keys()].filter((each) => each.startsWith('logging.'));
    const likely = nearest(lastPartOf(name), own.map(lastPartOf));
    const spelling = own.find((each) => lastPartOf(each) === likely);
    if (spelling) node.fail(`there is no class "${name}": did you mean "${spelling}"?`);
  }
  node.warn(`logview does not know ${name} and runs no Python: ${instead}`, name);
  return null;
}

export function classNameIn(node: ConfigNode): string {
  return typeof node.value === 'string' ? node.value.replace(/^ext:\/\//, '') : node.text();
}
