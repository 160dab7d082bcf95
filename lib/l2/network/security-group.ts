import * as ec2 from 'aws-cdk-lib/aws-ec2';
import { baseClassOf } from '../../cdk/internals/l2s';
import { L2_ID } from '../../include/members/member';
import { asList, asMap, asText, DataMap } from '../../template/data/data';
import { mayBeAbsent } from '../../template/language/intrinsics';
import { adopt } from '../shared/adopt';
import { WrappedResource } from '../shared/wrapped-resource';

type Base = Omit<ec2.ISecurityGroup, 'allowAllOutbound' | 'addEgressRule'> & {
  addEgressRule(peer: ec2.IPeer, connection: ec2.Port, description?: string, remoteRule?: boolean): void;
};

interface EgressRule {
  readonly properties: DataMap;
  readonly isConditional: boolean;
}

class IncludedSecurityGroup extends baseClassOf<Base>(ec2.SecurityGroup) {
  override readonly securityGroupId: string;

  constructor(private readonly wrapped: WrappedResource) {
    super(wrapped.resource, L2_ID);
    this.securityGroupId = wrapped.attribute('GroupId');
  }

  get allowAllOutbound(): boolean {
    return isOpen(egressRulesOf(this.wrapped), 'CidrIp', '0.0.0.0/0');
  }

  get allowAllIpv6Outbound(): boolean {
    return isOpen(egressRulesOf(this.wrapped), 'CidrIpv6', '::/0');
  }

  /** A group's first egress rule takes away the default that allows everything, so an open group gets none. */
  override addEgressRule(peer: ec2.IPeer, connection: ec2.Port, description?: string, remoteRule?: boolean): void {
    const { wrapped } = this;
    wrapped.expectIncluded();
    const isIpv6 = 'cidrIpv6' in (peer.toEgressRuleConfig() as object);
    if (isIpv6 ? this.allowAllIpv6Outbound : this.allowAllOutbound) {
      // The far end of a connection needs nothing more, so only a direct call is worth a warning.
      if (!remoteRule)
        wrapped.warn(
          `'${wrapped.name}' allows all outbound traffic, so a further egress rule is left out; write its egress rules to restrict it`,
        );
      return;
    }
    if (egressRulesOf(wrapped).every(({ isConditional }) => isConditional))
      wrapped.refuse(
        'a condition decides whether it allows all outbound traffic, which a new rule would end; add the rule in the template',
        'SecurityGroupEgress',
      );
    super.addEgressRule(peer, connection, description, remoteRule);
  }
}

export function wrap(wrapped: WrappedResource): ec2.ISecurityGroup {
  return adopt(new IncludedSecurityGroup(wrapped), wrapped);
}

function egressRulesOf(wrapped: WrappedResource): EgressRule[] {
  const lists = wrapped.values('SecurityGroupEgress');
  const inline = lists.flatMap(asList).map((rule) => ({
    properties: asMap(rule),
    isConditional: mayBeAbsent(rule) || lists.some((list) => asList(list).length === 0),
  }));
  const separate = wrapped.referrers('AWS::EC2::SecurityGroupEgress', 'GroupId').map((rule) => ({
    properties: asMap(rule.node().Properties),
    isConditional: rule.isOptionalFor(wrapped),
  }));
  // Of several lists, only what each has is certain, so no rule in one of them opens the group.
  return [...inline.map((rule) => (lists.length > 1 ? { ...rule, properties: {} } : rule)), ...separate];
}

function isOpen(rules: readonly EgressRule[], property: string, everywhere: string): boolean {
  const allowsAll = ({ properties, isConditional }: EgressRule): boolean =>
    !isConditional && asText(properties.IpProtocol) === '-1' && properties[property] === everywhere;
  return rules.length === 0 || rules.some(allowsAll);
}
