import { Annotations, CfnResource, IAspect } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { interceptRendering } from '../cdk/internals/elements';
import { asMap } from '../template/data/data';
import { checkLateTyped } from './check';
import { recase } from './recase';
import { lateTypedShape } from './table';

const handled = new WeakSet<CfnResource>();

/** An included resource does this itself, as only it knows which keys its template wrote. */
export function exemptFromAspect(resource: CfnResource): void {
  handled.add(resource);
}

/**
 * Recases and checks the values of L1 properties that the CDK has frozen as `any`.
 *
 * A camelCase key that is the name of a known field gets CloudFormation's case. An unknown key or a wrong type is
 * kept, with a warning.
 */
export class LateTypedProperties implements IAspect {
  /** Takes effect at synthesis, so it sees values that are assigned after the visit. */
  visit(node: IConstruct): void {
    if (!CfnResource.isCfnResource(node) || handled.has(node)) return;
    const shape = lateTypedShape(node.cfnResourceType);
    if (shape === undefined) return;
    handled.add(node);
    interceptRendering(node, (rendered) => {
      const properties = asMap(recase(rendered, shape, []));
      for (const { message } of checkLateTyped(properties, shape)) {
        Annotations.of(node).addWarningV2('cdk-cfn-include:LATE_TYPED_VALUE', `LATE_TYPED_VALUE: ${message}`);
      }
      return properties;
    });
  }
}
