/** A copy to keep. V8 makes a part of a string a view of the whole, so a kept name would keep its record alive. */
export function detached(text: string): string {
  return [...text].join('');
}
