// The SAM CLI changes a space in a key, and cuts a value at a backslash, so neither form is taken for known.
const KEY = String.raw`("[^\s"\\]+"|'[^\s'\\]+'|[^\s"'\\=]+)`;
const VALUE = String.raw`("(?:\\"|[^"\\])*"|'[^'\\]*'|[^\s"'\\=]*)`;
const PAIR = new RegExp(`(?<!\\S)${KEY}=${VALUE}(?=\\s|$)`, 'g');

/**
 * The stack tags that the texts of a samconfig's `tags` stand for, such as `team="Order desk" stage=live`.
 * `undefined` if it is not certain what `sam deploy` makes of them.
 */
export function tagsIn(texts: readonly string[]): Record<string, string> | undefined {
  const pairs = texts.map(pairsIn);
  if (!pairs.every((each) => each !== undefined)) return undefined;
  return Object.fromEntries(pairs.flat().map(([key = '', value = '']) => [unquoted(key), unquoted(value)]));
}

function pairsIn(text: string): string[][] | undefined {
  // A text with one tag needs no quotes around its spaces.
  if (text.split('=').length === 2) return [text.split('=')];
  return text.replace(PAIR, '').trim() === '' ? [...text.matchAll(PAIR)].map((found) => found.slice(1)) : undefined;
}

function unquoted(word: string): string {
  return word.replace(/^(["'])(.*)\1$/s, '$2').replace(/\\([ "'])/g, '$1');
}
