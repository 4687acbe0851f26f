import { ignoresCase } from './query.ts';

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Finds literal text in a string, with smart case. */
export function textPattern(text: string): RegExp {
  return new RegExp(escapeRegex(text), ignoresCase(text) ? 'i' : '');
}

/** Finds the same text in UTF-8 bytes that were read as Latin-1, where the `i` flag would fold the wrong bytes. */
export function bytePattern(text: string): RegExp {
  const asBytes = (character: string): string => escapeRegex(Buffer.from(character).toString('latin1'));
  const eitherCase = (character: string): string => {
    const upper = character.toUpperCase();
    if (upper === character || upper.length !== character.length) return asBytes(character);
    return character < '\x80' ? `[${character}${upper}]` : `(?:${asBytes(character)}|${asBytes(upper)})`;
  };
  return new RegExp([...text].map(ignoresCase(text) ? eitherCase : asBytes).join(''), 'g');
}
