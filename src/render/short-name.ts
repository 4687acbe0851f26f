import { widthOf } from './text-width.ts';

/** Fits a logger's name into `width` columns, giving up its left parts first: `s.a.orders`, then `…rders`. */
export function shortName(name: string, width: number): string {
  // Only the end of a huge name can show, whatever is done to it.
  const pieces = name.slice(-Math.max(width, 1) * 40).split(/(\.|::)/);
  let excess = widthOf(pieces.join('')) - width;
  for (let index = 0; excess > 0 && index < pieces.length - 1; index += 2) {
    const [initial = ''] = pieces[index]!;
    excess -= widthOf(pieces[index]!) - widthOf(initial);
    pieces[index] = initial;
  }
  if (excess <= 0) return pieces.join('');
  const tail = [...pieces.join('')].slice(-width);
  while (tail.length > 0 && widthOf(tail.join('')) >= width) tail.shift();
  return width > 0 ? `…${tail.join('')}` : '';
}
