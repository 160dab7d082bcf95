import { DataMap, isScalar } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { LOOP_PLACEHOLDER, LoopScope } from '../language/loop-syntax';
import { escapeForSub, parseSub, Placeholder, Sub } from '../language/sub';
import { isRenaming, joinAttribute, Rewrite, splitAttribute } from './name-use';

/** Asked about each placeholder that is not one of the function's own variables. `raw` is the whole placeholder. */
export type AskAboutPlaceholder = (name: string, attribute: string | undefined, raw: string) => Rewrite;

/**
 * Visits the names in the text of an `Fn::Sub`. If `Queue` is renamed to `Jobs`, `Stage` is replaced by the text
 * `live` and `Key` by a function, `${Queue.Arn}/${Stage}/${Key}` becomes `${Jobs.Arn}/live/${Key}`, and the variables
 * gain that function as `Key`.
 */
export function rewriteSub(sub: Sub, loops: LoopScope, ask: AskAboutPlaceholder): Sub {
  const parts = parseSub(hideLoopPlaceholders(sub.text, loops));
  const writer = new SubWriter(sub, parts);
  parts.forEach((part, index) => {
    if (typeof part === 'string') return writer.write(part);
    if (Object.hasOwn(sub.variables, part.name)) return writer.write(part.raw);
    const { name, attribute } = splitAttribute(showLoopPlaceholders(part.name, loops));
    const rewrite = ask(name, attribute, part.raw);
    if (rewrite === undefined || rewrite === 'drop') writer.write(part.raw);
    else if (isRenaming(rewrite)) writer.writeName(part, joinAttribute(rewrite, attribute), attribute !== undefined);
    else writer.writeValue(part, rewrite.value, parts[index + 1]);
  });
  return { text: showLoopPlaceholders(writer.text, loops), variables: writer.variables };
}

class SubWriter {
  /** Kept apart, since a look at the end of a growing string copies all of it. None is empty. */
  private readonly pieces: string[] = [];
  private readonly added = new Map<string, unknown>();
  private placeholderNames?: ReadonlySet<string>;

  constructor(
    private readonly original: Sub,
    private readonly parts: readonly (string | Placeholder)[],
  ) {}

  get text(): string {
    return this.pieces.join('');
  }

  get variables(): DataMap {
    const { variables } = this.original;
    return this.added.size === 0 ? variables : { ...variables, ...Object.fromEntries(this.added) };
  }

  write(text: string): void {
    if (text !== '') this.pieces.push(text);
  }

  /** A variable of the same name would capture the placeholder, so there the reference goes in a new variable. */
  writeName(placeholder: Placeholder, name: string, isAttribute: boolean): void {
    if (Object.hasOwn(this.original.variables, name))
      this.writeVariable(name, { [isAttribute ? 'Fn::GetAtt' : 'Ref']: name });
    else this.write(placeholder.raw.replace(placeholder.name, () => name));
  }

  /** Plain text goes in escaped. Anything else, and text that no escape can keep as text, becomes a variable. */
  writeValue(placeholder: Placeholder, value: unknown, next: string | Placeholder | undefined): void {
    const isPlain = isScalar(value) && !looksLikeToken(String(value));
    const [before = '', after] = [this.pieces.at(-1), typeof next === 'string' ? next : ''];
    const escaped = isPlain ? escapeForSub(String(value), before, after) : undefined;
    if (escaped === undefined) this.writeVariable(placeholder.name, value);
    else this.write(escaped);
  }

  private writeVariable(name: string, value: unknown): void {
    const used = (this.placeholderNames ??= new Set(
      this.parts.flatMap((part) => (typeof part === 'string' ? [] : part.name)),
    ));
    const isTaken = (variable: string): boolean =>
      Object.hasOwn(this.original.variables, variable) || (variable !== name && used.has(variable));
    let variable = name.replace(/\W/g, '');
    while (isTaken(variable)) variable += '_';
    this.added.set(variable, value);
    this.write(`\${${variable}}`);
  }
}

/** A loop's placeholder can sit inside another, as in `${Queue${Id}.Arn}`, so its braces are put out of sight. */
function hideLoopPlaceholders(text: string, loops: LoopScope): string {
  if (loops.size === 0) return text;
  return text.replace(LOOP_PLACEHOLDER, (raw, _sigil, identifier: string) =>
    loops.has(identifier) ? raw.replace('{', '\uE000').replace('}', '\uE001') : raw,
  );
}

function showLoopPlaceholders(text: string, loops: LoopScope): string {
  return loops.size === 0 ? text : text.replaceAll('\uE000', '{').replaceAll('\uE001', '}');
}
