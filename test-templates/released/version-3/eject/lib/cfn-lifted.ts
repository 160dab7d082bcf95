// L2s that keep what a template said. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';

/** The CloudFormation resource that an L2 makes. Another logical ID there would replace what is deployed. */
export function l1Of(l2: cdk.Resource): cdk.CfnResource {
  return l2.node.defaultChild as cdk.CfnResource;
}

/** A further resource that an L2 has made, such as a queue's policy or a subnet's route table. */
export function partOf(l2: cdk.Resource, id: string): cdk.CfnResource {
  const child = l2.node.findChild(id);
  return (child.node.defaultChild ?? child) as cdk.CfnResource;
}

/** Gives a condition to an L2's resource, and to all that the L2 makes later. */
export function onlyIf(l2: cdk.Resource, condition: cdk.CfnCondition): void {
  l1Of(l2).cfnOptions.condition = condition;
  cdk.Aspects.of(l2).add({
    visit(each) {
      if (cdk.CfnResource.isCfnResource(each)) each.cfnOptions.condition ??= condition;
    },
  });
}

/** For a prop whose default the template doesn't have. To add that now would replace the resource. */
export function leftOut(): string {
  return cdk.Lazy.string({ produce: () => undefined });
}

/** An action for an alarm, of which only the ARN is known. */
export function alarmAction(arn: string): { bind(): { alarmActionArn: string } } {
  return { bind: () => ({ alarmActionArn: arn }) };
}
