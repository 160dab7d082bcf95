import { CfnResource, TagManager } from 'aws-cdk-lib';
import { addSamTagManager } from '../../cdk/classes/tag-access';
import { takesBoundary } from '../../template/sam/roles';
import { Additions, Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { DependencyEdits, OptionEdits } from './attribute-edits';
import { refusalFor } from './edit-maps';
import { FieldEdits } from './field-edits';
import { OverrideEdits } from './overrides';
import { samBoundaryEdits } from './sam-boundary';
import { TagEdits } from './tag-edits';

/** Watches everything that code can change on a member's resource. The layers apply in this order. */
export function watchResource(member: Member, namespace: Namespace): void {
  const [resource, entry] = [member.element as CfnResource, member.entry];
  const manager = TagManager.of(resource) ?? addSamTagManager(resource);
  // A loaded nested stack is watched a second time, and what is added to it then comes after all the earlier layers.
  member.additions = new Additions();
  member.watch(
    new OptionEdits(resource, entry, namespace),
    new FieldEdits(resource, entry, namespace),
    ...(manager === undefined ? [] : [new TagEdits(resource, manager, entry, namespace)]),
    new DependencyEdits(resource),
    ...(takesBoundary(resource.cfnResourceType) ? [samBoundaryEdits(resource, refusalFor(entry))] : []),
    member.additions,
    new OverrideEdits(resource, entry, namespace.report),
  );
}
