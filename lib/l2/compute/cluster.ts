import { Resource } from 'aws-cdk-lib';
import * as ec2 from 'aws-cdk-lib/aws-ec2';
import type * as ecs from 'aws-cdk-lib/aws-ecs';
import { L2_ID } from '../../include/members/member';
import { Path } from '../../template/data/data';
import { securityGroupsAt } from '../network/connections';
import { adopt } from '../shared/adopt';
import { WrappedResource } from '../shared/wrapped-resource';

/** What starts instances, and where each lists their security groups. They join a cluster that they name. */
const LAUNCHERS = new Map<string, Path>([
  ['AWS::AutoScaling::LaunchConfiguration', ['SecurityGroups']],
  ['AWS::EC2::LaunchTemplate', ['LaunchTemplateData', 'SecurityGroupIds']],
  ['AWS::EC2::Instance', ['SecurityGroupIds']],
]);

class IncludedCluster extends Resource implements ecs.ICluster {
  readonly clusterName: string;
  readonly clusterArn: string;
  readonly hasEc2Capacity: boolean;
  private readonly launchers: WrappedResource[];
  private knownConnections?: ec2.Connections;

  constructor(
    private readonly wrapped: WrappedResource,
    readonly vpc: ec2.IVpc,
  ) {
    super(wrapped.resource, L2_ID);
    this.clusterName = wrapped.resource.ref;
    this.clusterArn = wrapped.attribute('Arn');
    this.launchers = wrapped.neighbours(...LAUNCHERS.keys()).filter((each) => wrapped.isNamedIn(each.node()));
    this.hasEc2Capacity = this.launchers.length + wrapped.neighbours('AWS::ECS::CapacityProvider').length > 0;
  }

  get clusterRef(): { clusterName: string; clusterArn: string } {
    return { clusterName: this.clusterName, clusterArn: this.clusterArn };
  }

  /** Those of its instances. */
  get connections(): ec2.Connections {
    if (this.launchers.length === 0)
      this.wrapped.refuse(
        'no instances in the template join it, so it has no security groups; use the connections of a service',
      );
    const securityGroups = this.launchers.flatMap((each) => securityGroupsAt(each, LAUNCHERS.get(each.type) ?? []));
    return (this.knownConnections ??= new ec2.Connections({ securityGroups }));
  }

  /** A service that enables ECS Exec asks for this, to give its tasks the rights that the logs and the key need. */
  get executeCommandConfiguration(): undefined {
    const path = ['Configuration', 'ExecuteCommandConfiguration'];
    if (this.wrapped.has(...path, 'KmsKeyId') || this.wrapped.has(...path, 'LogConfiguration'))
      this.wrapped.warn(
        `a task that uses ECS Exec on '${this.wrapped.name}' gets no rights to the key and the logs of its configuration; grant those to the task's role`,
        ...path,
      );
    return undefined;
  }
}

export function wrap(wrapped: WrappedResource): ecs.ICluster {
  const [only, other] = wrapped.neighbours('AWS::EC2::VPC');
  const vpc = wrapped.options.vpc ?? (other === undefined ? only?.l2('vpc') : undefined);
  if (vpc === undefined)
    return wrapped.refuse(
      `the template has ${only === undefined ? 'no VPC' : 'several VPCs'}; pass one to the getter as 'vpc'`,
    );
  return adopt(new IncludedCluster(wrapped, vpc), wrapped);
}
