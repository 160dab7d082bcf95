export const TOKEN_TEXT =
  'this text looks like a CDK token, and the CDK would replace it with an unrelated value; ' +
  "write the value that it stood for, or split the text with 'Fn::Join'";

/** Whether the CDK would take part of `text` for an encoded string, list or number token. */
export function looksLikeToken(text: string): boolean {
  if (text.length < 11) return false;
  return (
    (text.includes('{Token[') && /[$#]\{Token\[[^\]]{0,300}\]\}/.test(text)) ||
    (text.includes('289') && /-1\.\d{10,}[eE]\+?289/.test(text))
  );
}
