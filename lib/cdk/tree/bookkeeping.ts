// What the CDK adds to a stack for its own use, and so what a template that it once wrote has already.
import { CfnElement, Stack } from 'aws-cdk-lib';
import { Section } from '../../template/language/sections';
import { logicalIdOf } from '../internals/elements';

/** The sections and logical IDs of the elements. */
export const BOOKKEEPING: readonly (readonly [Section, string])[] = [
  ['Parameters', 'BootstrapVersion'],
  ['Rules', 'CheckBootstrapVersion'],
  ['Resources', 'CDKMetadata'],
  ['Conditions', 'CDKMetadataAvailable'],
];

/** The CDK leaves each of these out of a stack that has a child with the `id`. */
export const BOOKKEEPING_SWITCHES = [
  { id: 'BootstrapVersion', adds: 'CheckBootstrapVersion' },
  { id: 'CDKMetadata', adds: 'CDKMetadataAvailable' },
] as const;

/** The key that a resource's metadata gets when the app asks for it. */
export const PATH_METADATA = 'aws:cdk:path';

export function isAssetMetadata(key: string): boolean {
  return key.startsWith('aws:asset:');
}

export function isBookkeepingMetadata(key: string): boolean {
  return /^aws:(cdk|asset):/.test(key);
}

/** The constructs behind those elements. The CDK makes them at synthesis. */
export function bookkeepingElements(stack: Stack): CfnElement[] {
  const ids = BOOKKEEPING.map(([, id]) => id);
  return ids
    .flatMap((id) => stack.node.tryFindChild(id)?.node.findAll() ?? [])
    .filter((construct) => CfnElement.isCfnElement(construct))
    .filter((element) => ids.includes(logicalIdOf(element)));
}
