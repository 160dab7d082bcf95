// The grammar knows only what it expected. These name what the author did.
import { Fault, syntaxFault } from './fault';
import { CONFLICT_MARKER, CURLY_QUOTE, nameOfSpace, ODD_SPACE, PREPROCESSOR_TEXT } from './slips';

/** This comes before reading, since a marker may pass for text, and what is around it may fail first. */
export function refuseConflictMarkers(text: string): void {
  const marker = /(?:^|\n)([<=>|])\1{6}(?=[ \n]|$)/.exec(text);
  if (marker !== null) throw syntaxFault(CONFLICT_MARKER, marker.index + marker[0].length - 7);
}

/** A syntax error in other words, where its line shows the likely cause. */
export function withCause(fault: Fault, text: string): Fault {
  const { offset } = fault;
  const start = text.slice(0, offset).lastIndexOf('\n') + 1;
  const [line = ''] = text.slice(start).split('\n', 1);
  const cause = causeAt(line.slice(0, offset - start), line.slice(offset - start));
  if (cause !== undefined) return syntaxFault(cause, offset);
  const [space] = ODD_SPACE.exec(line) ?? [];
  if (space !== undefined && !fault.message.includes(nameOfSpace(space)))
    return syntaxFault(`${fault.message}; the line holds ${nameOfSpace(space)}, which is not a space`, offset);
  if (CURLY_QUOTE.test(line))
    return syntaxFault(`${fault.message}; the line holds typographic quotes, which don't count as quotes`, offset);
  return fault;
}

/** `before` and `after` are the parts of the line around the fault. */
function causeAt(before: string, after: string): string | undefined {
  // The fault is at either brace of `{{`, or at the `%` of `{%`.
  const fromBrace = before.endsWith('{') ? `{${after}` : after;
  if (/^\{\{\s*resolve:/.test(fromBrace)) return "a dynamic reference must be quoted, since '{' starts a map";
  if (/^(\{[%#]|<%)/.test(fromBrace)) return PREPROCESSOR_TEXT;
  if (/^\{\{(?!\s*")/.test(fromBrace) && after.includes('}}')) return `${PREPROCESSOR_TEXT}, or quote the text`;
  if (before.endsWith('$') && after.startsWith('{')) return "text with '${' must be quoted inside [...] or {...}";
  if (/^(<{7}|={7}|>{7})( |$)/.test(after)) return CONFLICT_MARKER;
  if (/^\/\/|^\/\*(\s|\*|$|.*\*\/)/.test(after)) return "JSON cannot hold comments, and those of YAML start with '#'";
  return undefined;
}
