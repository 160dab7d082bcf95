import { CfnResource } from 'aws-cdk-lib';
import { isResolvingEarly } from '../../cdk/tokens/resolve-early';
import { boundaryAt } from '../../cdk/tree/aspects';
import { asMap, withValueAt } from '../../template/data/data';
import { boundaryHolders } from '../../template/sam/roles';
import { Edits } from '../members/member';
import { editMapsAt, Refuse } from './edit-maps';

/** Passes the permissions boundary of a scope on to the roles that SAM generates for a resource. */
export function samBoundaryEdits(resource: CfnResource, refuse: Refuse): Edits {
  return {
    // Finding the boundary may try an aspect of the user's, which must have had its real turn by then.
    exist: () => !isResolvingEarly() && typeof boundaryAt(resource) === 'object',
    applyTo(node, resolve) {
      const arn: unknown = resolve((boundaryAt(resource) as { arn: unknown }).arn);
      return editMapsAt(node, ['Properties'], refuse, (properties) =>
        boundaryHolders(resource.cfnResourceType, properties).reduce(
          (edited, path) => asMap(withValueAt(edited, [...path, 'PermissionsBoundary'], arn)),
          properties,
        ),
      );
    },
  };
}
