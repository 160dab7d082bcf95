import { CfnResource, IAspect } from 'aws-cdk-lib';
import { aspectsOn, boundaryFrom } from '../../cdk/aspects';
import { asMap, DataMap, valueAt, withValueAt } from '../../template/data/data';
import { branchesOf, isAbsent } from '../../template/language/intrinsics';
import { Edits } from '../members/member';
import { editMapsAt, Refuse } from './edit-maps';

/** Passes the permissions boundary of a scope on to the roles that SAM generates for a function or state machine. */
export function samBoundaryEdits(resource: CfnResource, refuse: Refuse): Edits[] {
  if (!/^AWS::Serverless::(Function|StateMachine)$/.test(resource.cfnResourceType)) return [];
  const aspects = (): IAspect[] => aspectsOn(resource, 'a permissions boundary');
  const applyTo: Edits['applyTo'] = (node, resolve) => {
    const boundary = boundaryFrom(aspects());
    if (boundary === undefined) return node;
    const isFunction = resource.cfnResourceType.endsWith('Function');
    return editMapsAt(node, ['Properties'], refuse, (properties) =>
      withBoundary(properties, resolve(boundary.arn), isFunction),
    );
  };
  return [{ exist: () => aspects().length > 0, applyTo }];
}

function withBoundary(properties: DataMap, arn: unknown, isFunction: boolean): DataMap {
  const events = Object.entries(asMap(properties.Events));
  // A state machine's boundary is also that of its events' roles. A schedule has a property of its own.
  const hasRole = branchesOf(properties.Role).some(isAbsent) || (!isFunction && events.length > 0);
  const schedules = events.filter(
    ([, event]) => valueAt(event, 'Type') === 'ScheduleV2' && valueAt(event, 'Properties', 'RoleArn') === undefined,
  );
  const holders = [...(hasRole ? [[]] : []), ...schedules.map(([key]) => ['Events', key, 'Properties'])];
  return asMap(
    holders.reduce<unknown>((edited, path) => withValueAt(edited, [...path, 'PermissionsBoundary'], arn), properties),
  );
}
