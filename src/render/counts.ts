/** `58,310`. Intl would do it, but takes longer to load than a stream takes to start. */
export function exactCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** At most four characters: `999`, `1.2k`, `58k`, `3.4M`. */
export function shortCount(count: number): string {
  if (count < 1000) return String(count);
  const power = Math.min(Math.floor(Math.log10(count) / 3), 4);
  const scaled = count / 1000 ** power;
  return `${scaled < 10 ? (Math.floor(scaled * 10) / 10).toFixed(1) : Math.floor(scaled)}${' kMGT'[power]}`;
}
