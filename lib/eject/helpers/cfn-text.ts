// Text for CloudFormation. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';

type Value = string | number | cdk.IResolvable;

/** Text over several lines. It starts below the backtick, and loses the indentation of its first line. */
export function lines(strings: TemplateStringsArray, ...values: string[]): string {
  return withoutMargin(strings).reduce((whole, text, index) => whole + (values[index - 1] ?? '') + text);
}

/**
 * An `Fn::Sub`, which may span lines as `lines` does. A plain template literal would give an `Fn::Join`, and
 * `cdk diff` shows that as a change.
 */
export function sub(strings: TemplateStringsArray, ...values: Value[]): string {
  return subWith()(strings, ...values);
}

/** An `Fn::Sub` with variables of its own, which the text names as `\${Name}`. */
export function subWith(variables?: Record<string, Value>): typeof sub {
  const names = new Set(Object.keys(variables ?? {}));
  const escape = (text: string): string =>
    text.replace(/\$\{(?=([^{}]*))/g, (open, name: string) => (names.has(name) ? open : '${!'));
  return (strings, ...values) =>
    cdk.Lazy.uncachedString({
      produce(context) {
        const all = { ...variables };
        const placeholder = (index: number): string => {
          const value: unknown = context.resolve(values[index]);
          if (typeof value === 'string' || typeof value === 'number') return escape(String(value));
          const name = nameIn(value);
          if (name !== undefined && !names.has(name)) return `\${${name}}`;
          all[`Value_${index}`] = cdk.Token.asAny(value);
          return `\${Value_${index}}`;
        };
        const text = withoutMargin(strings)
          .map(escape)
          .reduce((whole, piece, index) => whole + placeholder(index - 1) + piece);
        const hasVariables = variables !== undefined || Object.keys(all).length > 0;
        return cdk.Token.asString({ 'Fn::Sub': hasVariables ? [text, all] : text });
      },
    });
}

/** An `Fn::Join` of just these items. `cdk.Fn.join` merges plain ones, and `cdk diff` shows that as a change. */
export function join(delimiter: string, items: Value[]): string {
  return cdk.Token.asString({ 'Fn::Join': [delimiter, items] });
}

/** How an `Fn::Sub` names a `Ref` or an `Fn::GetAtt`. */
function nameIn(value: unknown): string | undefined {
  const { Ref: ref, 'Fn::GetAtt': attribute } = (value ?? {}) as Record<string, unknown>;
  const parts: unknown[] = Array.isArray(attribute) ? attribute : [ref];
  return parts.every((part) => typeof part === 'string') ? parts.join('.') : undefined;
}

/** The margin is read from the source text, so that `\x20` is a space that stays. */
function withoutMargin(strings: TemplateStringsArray): string[] {
  const margin = /^\n+( *)/.exec(strings.raw[0] ?? '')?.[1];
  if (margin === undefined) return [...strings];
  return strings.map((text, index) => {
    const isClosedBelow = index === strings.length - 1 && /\n *$/.test(strings.raw[index] ?? '');
    const body = (isClosedBelow ? text.slice(0, text.lastIndexOf('\n') + 1) : text).split(`\n${margin}`).join('\n');
    return index === 0 ? body.slice(1) : body;
  });
}
