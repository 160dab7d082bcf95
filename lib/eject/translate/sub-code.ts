import { isList } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { parseSub, Placeholder, Sub, subOf } from '../../template/language/sub';
import { splitAttribute } from '../../template/names/name-use';
import { core, helper, text } from '../code/build';
import { Expression, TextPart } from '../code/tree';
import { EXACT_TEXT } from '../shapes/shape';
import { calling, FunctionCall, PIECE } from './arguments';
import { formFor, Forms } from './forms';
import { attributeForms, hasCode, Names, refForms } from './references';

/** A name that the helper gives back as it is written. One with a loop's placeholder in it is none. */
const PLAIN_NAME = /^\$\{[^\s${]+\}$/;

/** ``sub`${queue.attrArn}/*` `` where the text names what code has a variable for, and else `cdk.Fn.sub`. */
export function subForms(site: FunctionCall): Forms | undefined {
  const { argument, items, names } = site;
  const sub = subOf(argument);
  const hasVariables = isList(argument);
  if (sub === undefined || (hasVariables && (items.length !== 2 || !isDataMap(items[1])))) return undefined;
  const parts = taggedParts(sub, names);
  const variables = hasVariables ? [site.take({ map: parts === undefined ? EXACT_TEXT : PIECE }, 1)] : [];
  if (parts === undefined) return calling('text', core('Fn.sub'), text(names.partsOf(sub.text)), ...variables);
  const tag = hasVariables ? calling('text', helper('subWith'), ...variables)?.text : helper('sub');
  return tag && { text: text(parts, tag) };
}

/** The text for the helper, which escapes `${` by itself. There is none if that would not give the written text. */
function taggedParts({ text: written, variables }: Sub, names: Names): TextPart[] | undefined {
  const parsed = parseSub(written);
  const isVariable = (name: string): boolean => Object.hasOwn(variables, name);
  const isFaithful = (part: string | Placeholder): boolean =>
    typeof part === 'string'
      ? !/\$\{(?!!)/.test(part) && ![...part.matchAll(/\$\{!([^{}]*)\}/g)].some(([, name = '']) => isVariable(name))
      : PLAIN_NAME.test(part.raw);
  const isChecked = (part: string | Placeholder): boolean =>
    typeof part !== 'string' && !isVariable(part.name) && hasCode(splitAttribute(part.name).name, names);
  if (!parsed.every(isFaithful) || !parsed.some(isChecked)) return undefined;
  return parsed.flatMap((part): TextPart[] => {
    if (typeof part === 'string') return names.partsOf(part.replaceAll('${!', '${'));
    if (isVariable(part.name)) return [part.raw];
    const { name, attribute } = splitAttribute(part.name);
    const forms = attribute === undefined ? refForms(name, names) : attributeForms(name, attribute, names);
    return [formFor(forms, PIECE) as Expression];
  });
}
