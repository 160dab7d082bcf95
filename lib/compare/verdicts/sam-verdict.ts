import { asText, Path, valueAt } from '../../template/data/data';
import { valuesAt } from '../../template/language/intrinsics';
import { generatesRole } from '../../template/sam/roles';
import { ADDS, DECIDES, Part } from '../../template/sam/row';
import { deployedType, SAM_TYPES } from '../../template/sam/table';
import { awsVerdictOn } from './aws-verdict';
import { Change } from './changes';
import { Verdict } from './verdict';

/** A SAM resource before an update. */
export interface SamResource {
  readonly type: string;
  /** Evaluated. */
  readonly properties: unknown;
  /** Whether the update keeps the logical ID of the version that SAM has published. */
  readonly keepsVersion: boolean;
}

/** What a changed path comes to once it is translated. */
type Target = { readonly depth: number } & (
  | { readonly kind: 'property'; readonly type: string; readonly property: string }
  | { readonly kind: 'new part' | 'lost part' | 'decides' | 'unknown' }
);

export const LOSES_PART = { harm: 'lose a resource that SAM makes for it', source: "SAM's translator" };

/** What a change does to all that a SAM resource becomes. */
export function samVerdictOn(change: Change, resource: SamResource): Verdict {
  const target = targetOf(change, resource);
  const { depth } = target;
  switch (target.kind) {
    case 'new part':
      return { effect: 'none', depth };
    case 'lost part':
      return { effect: 'will', depth, ...LOSES_PART };
    case 'decides':
      return { effect: 'may', depth, ...LOSES_PART };
    case 'unknown':
      return { effect: 'unknown', depth };
    case 'property': {
      if (target.type === 'AWS::Lambda::Version' && !resource.keepsVersion) return { effect: 'none', depth };
      // SAM may reshape a value, so all that is below the property counts as changed.
      const verdict = awsVerdictOn(target.type, { path: [target.property], hidesParts: true });
      const isOwn = target.type === deployedType(resource.type);
      return { ...verdict, depth, harm: isOwn ? verdict.harm : LOSES_PART.harm };
    }
  }
}

/** SAM decides before functions are worked out. So there a change counts even if it only spells a value differently. */
export function samVerdictOnSpelling(change: Change, resource: SamResource): Verdict | undefined {
  return targetOf(change, resource).kind === 'decides' ? samVerdictOn(change, resource) : undefined;
}

function targetOf(change: Change, { type, properties }: SamResource): Target {
  const { role, updates = {} } = SAM_TYPES.get(type) ?? {};
  const [first, second, third] = change.path;
  if (first !== undefined && first === role?.givenBy && generatesRole(type, properties) !== 'never')
    return { kind: 'lost part', depth: 1 };
  if (first !== 'Events' || second === undefined || updates.events === undefined)
    return targetIn(updates, deployedType(type), change, 0);
  const [kind, ...others] = new Set(valuesAt(properties, ['Events', second, 'Type']));
  const event = others.length === 0 && third === 'Properties' ? entryOf(updates.events, asText(kind)) : undefined;
  return asWhole(change, 2) ?? (event ? targetIn(event, event.type ?? '', change, 3) : { kind: 'unknown', depth: 4 });
}

/** `start` steps of the path lead to `part`, whose settings go to a resource of `type`. */
function targetIn(part: Part, type: string, change: Change, start: number): Target {
  const [step, depth] = [change.path[start], start + 1];
  if (step === undefined) return { kind: 'unknown', depth };
  const inner = entryOf(part.parts, step);
  if (inner !== undefined) {
    const whole = inner.type === undefined ? undefined : asWhole(change, depth);
    return whole ?? targetIn(inner, inner.type ?? type, change, depth);
  }
  const target = entryOf(part.renamed, step) ?? String(step);
  if (target === ADDS && (change.addedAt ?? Infinity) <= depth) return { kind: 'new part', depth };
  if (target === ADDS || target === DECIDES) return { kind: 'decides', depth };
  const [property = '', owner = type] = target.split(' ').reverse();
  return { kind: 'property', type: owner, property, depth };
}

function asWhole({ addedAt = Infinity, removedAt = Infinity }: Change, depth: number): Target | undefined {
  if (addedAt <= depth) return { kind: 'new part', depth };
  return removedAt <= depth ? { kind: 'lost part', depth } : undefined;
}

function entryOf<T>(table: Readonly<Record<string, T>> | undefined, key: Path[number]): T | undefined {
  return (valueAt(table, key) ?? valueAt(table, '*')) as T | undefined;
}
