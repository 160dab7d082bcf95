import { Path } from '../data/data';
import { LoopScope } from '../language/loop-syntax';

/** What a name must stand for. A `value` is a parameter or a resource. */
export type NameKind = 'value' | 'parameter' | 'resource' | 'condition' | 'mapping';

export type NameSite =
  | 'Ref'
  | 'Fn::GetAtt'
  | 'Fn::Sub'
  | 'Fn::If'
  | 'Fn::FindInMap'
  | 'Fn::ValueOf'
  | 'Condition'
  | 'DependsOn'
  | 'interface'
  | 'hook'
  | 'sam'
  | 'script';

/** One occurrence of a name. */
export interface NameUse {
  readonly name: string;
  readonly kind: NameKind;
  readonly site: NameSite;
  /** From the root of the element. */
  readonly path: Path;
  /** What follows the first dot, or the second item of `Fn::GetAtt`. */
  readonly attribute?: unknown;
  /** What follows a dot where only a resource may be named, as in `Ref: Worker.Alias`. */
  readonly dotted?: string;
  /** How the name is written, where it is part of a longer text. */
  readonly text?: string;
  /** Set where the name is worked out at deployment: the names that it can come to, going by its text alone. */
  readonly pattern?: RegExp;
  /** Set where it is CloudFormation that works the name out, rather than a script. */
  readonly computed?: ComputedName;
}

export interface ComputedName {
  /** A function, or a text with the placeholders of loops. */
  readonly value: unknown;
  readonly loops: LoopScope;
}

export interface Renaming {
  readonly name: string;
  readonly attribute?: string;
}

/** What to put in place of a use; `undefined` leaves it. Only functions take a value, and only list items drop. */
export type Rewrite = Renaming | { readonly value: unknown } | 'drop' | undefined;

export type NameVisitor = (use: NameUse) => Rewrite;

export const ANY_NAME = /^/;

export function mayNameResource(kind: NameKind): boolean {
  return kind === 'value' || kind === 'resource';
}

/** Sites where CloudFormation sees only text, and so never complains about the name. */
export function isTextSite(site: NameSite): boolean {
  return site === 'interface' || site === 'hook' || site === 'sam' || site === 'script';
}

export function splitAttribute(dotted: string): { name: string; attribute?: string } {
  const dot = dotted.indexOf('.');
  return dot < 0 ? { name: dotted } : { name: dotted.slice(0, dot), attribute: dotted.slice(dot + 1) };
}

/** The inverse of `splitAttribute`, for a use that a visitor has renamed. */
export function joinAttribute(rewrite: Renaming, attribute: unknown): string {
  const suffix = rewrite.attribute ?? attribute;
  return typeof suffix === 'string' ? `${rewrite.name}.${suffix}` : rewrite.name;
}

export function isRenaming(rewrite: Rewrite): rewrite is Renaming {
  return typeof rewrite === 'object' && 'name' in rewrite;
}
