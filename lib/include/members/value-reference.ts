import { CfnElement, CfnResource, IResolvable } from 'aws-cdk-lib';
import {
  deferReferenceStrength,
  lockAlongWith,
  referenceStrengthOf,
  referenceToValue,
} from '../../cdk/internals/elements';
import { detach } from '../../cdk/tree/construct-tree';
import { ElementEntry } from '../../template/model/entry';
import { Namespace } from './namespace';

export interface HandedValue {
  /** Part of the IDs of the parameters and outputs that carry it through nested stacks. */
  readonly name: string;
  /** Resolves to the value as the home stack writes it. */
  readonly local: unknown;
  readonly isList: boolean;
  /** The elements that the value names. */
  readonly named: readonly CfnElement[];
}

const STRONGEST_FIRST = ['strong', 'both', 'weak'];

const owners = new WeakMap<Namespace, Map<string, CfnResource>>();

/** A reference of the CDK's to a value that `entry` holds. It is the same one at each call. */
export function valueReference(namespace: Namespace, entry: ElementEntry, value: HandedValue): IResolvable {
  const byValue = owners.get(namespace) ?? new Map<string, CfnResource>();
  owners.set(namespace, byValue);
  const key = `${entry.section} ${entry.name} ${value.name}`;
  const owner = byValue.get(key) ?? newOwner(namespace, entry, value.named);
  byValue.set(key, owner);
  return referenceToValue(owner, value.name, value.local, value.isList);
}

/**
 * A reference needs a target in the home stack, of which the CDK asks how to treat it. This one is never in the
 * template, and answers for the elements that the value comes from. All have one path, which goes into logical IDs.
 */
function newOwner(namespace: Namespace, entry: ElementEntry, named: readonly CfnElement[]): CfnResource {
  const owner = new CfnResource(namespace.include, '$Values', { type: 'Custom::Values' });
  detach(owner);
  // The name of an export is made from the value, with the IDs that it has at that moment.
  lockAlongWith(owner, named);
  deferReferenceStrength(owner, () => {
    const own = referenceStrengthOf(namespace.member(entry.section, entry.name)?.element);
    return own ?? STRONGEST_FIRST.find((strength) => named.map(referenceStrengthOf).includes(strength));
  });
  return owner;
}
