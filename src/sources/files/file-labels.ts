/** For each name a short one that tells it from the others: the file's own, after a folder's where that is needed. */
export function labelsFor(names: readonly string[]): string[] {
  const parts = names.map((name) => name.split(/[/\\]/).filter((part) => part !== '' && part !== '.'));
  const labels = parts.map((own, index) => {
    const file = own.at(-1) ?? names[index]!;
    const namesakes = parts.filter((other, at) => names[at] !== names[index] && other.at(-1) === own.at(-1));
    // The number in /dev/fd/63 means little by itself.
    if (namesakes.length === 0) return own.at(-2) === 'fd' ? `fd/${file}` : file;
    for (let depth = 2; depth <= own.length; depth++) {
      if (namesakes.every((other) => other.at(-depth) !== own.at(-depth))) return `${own.at(-depth)}/${file}`;
    }
    return names[index]!;
  });
  const isAmbiguous = (index: number): boolean =>
    labels.some((label, at) => label === labels[index] && names[at] !== names[index]);
  return labels.map((label, index) => (isAmbiguous(index) ? names[index]! : label));
}
