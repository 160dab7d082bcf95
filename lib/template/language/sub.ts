import { DataMap, isList, isMap, valueAt } from '../data/data';
import { callOf } from './intrinsics';

export interface Placeholder {
  /** With its `${` and `}` and any spaces. */
  readonly raw: string;
  readonly name: string;
}

export interface Sub {
  readonly text: string;
  readonly variables: DataMap;
}

export function subOf(argument: unknown): Sub | undefined {
  if (typeof argument === 'string') return { text: argument, variables: {} };
  if (!isList(argument) || typeof argument[0] !== 'string') return undefined;
  return { text: argument[0], variables: isMap(argument[1]) ? argument[1] : {} };
}

/** Splits the text of an `Fn::Sub` into literal pieces, with their escapes as written, and placeholders. */
export function parseSub(text: string): (string | Placeholder)[] {
  const parts: (string | Placeholder)[] = [];
  let literalStart = 0;
  for (let open = text.indexOf('${'); open >= 0;) {
    const end = text.indexOf('}', open) + 1;
    if (end === 0) break;
    const name = text.slice(open + 2, end - 1).trim();
    // Only a template given as an object can hold tokens, and the CDK resolves those.
    if (!name.startsWith('!') && !name.includes('Token[')) {
      if (open > literalStart) parts.push(text.slice(literalStart, open));
      parts.push({ raw: text.slice(open, end), name });
      literalStart = end;
    }
    open = text.indexOf('${', end);
  }
  if (literalStart < text.length) parts.push(text.slice(literalStart));
  return parts;
}

/** What an `Fn::Sub` joins: `a-${B}-${!c}` gives `a-`, `{Ref: B}` and `-${c}`. A variable gives its value. */
export function piecesOf({ text, variables }: Sub): unknown[] {
  return parseSub(text).map((part) =>
    typeof part === 'string' ? part.replaceAll('${!', '${') : (valueAt(variables, part.name) ?? { Ref: part.name }),
  );
}

/** The text that `value` comes to, if it is an `Fn::Sub` with no placeholder left. */
export function textOfSub(value: unknown): string | undefined {
  const { name, argument } = callOf(value) ?? {};
  if (name !== 'Fn::Sub' || typeof argument !== 'string') return undefined;
  return parseSub(argument).every((part) => typeof part === 'string') ? argument.replaceAll('${!', '${') : undefined;
}

/** `text` escaped so that it stays text between `before` and `after`, or `undefined` if no escape can do that. */
export function escapeForSub(text: string, before: string, after: string): string | undefined {
  const lastOpen = text.lastIndexOf('${');
  const unclosed = lastOpen >= 0 && !text.includes('}', lastOpen);
  const joinsBefore = before.endsWith('$') && (text + after).startsWith('{');
  const joinsAfter = text.endsWith('$') && after.startsWith('{');
  if (unclosed || joinsBefore || joinsAfter || /\$\{[^}]*\$\{/.test(text)) return undefined;
  return text.replaceAll('${', '${!');
}
