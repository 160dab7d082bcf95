// The CDK's data doesn't say which attributes outlast an update in place, so only those that plainly do are trusted.
import { ResourceType } from './resource-data';

const IDENTITY = /(Arn|ARN|Id|ID|Name|Url|URL)$/;

/** Words that mark an attribute as one that follows the resource's content, or as that of a part which can be swapped. */
const PASSING = /Version|Revision|Latest|Last|Current|Deploy|Update|Active|Stream|Secret|Key|Certificate|Public/;

/** Attributes that follow only these properties. */
const FOLLOWERS = new Map([
  ['AWS::DynamoDB::Table StreamArn', ['StreamSpecification']],
  ['AWS::DynamoDB::GlobalTable StreamArn', ['StreamSpecification']],
  ['AWS::EC2::VPC CidrBlock', ['CidrBlock']],
  ['AWS::EC2::VPC DefaultSecurityGroup', []],
  ['AWS::EC2::VPC DefaultNetworkAcl', []],
  ['AWS::EC2::Subnet AvailabilityZone', ['AvailabilityZone']],
  ['AWS::EC2::Subnet CidrBlock', ['CidrBlock']],
]);

/** Whether `Ref`, or an attribute, keeps its value when these properties of a resource are updated in place. */
export function outlasts(
  type: string,
  resource: ResourceType | undefined,
  attribute: string | undefined,
  changed: readonly string[],
): boolean {
  const isAnyChanged = (properties: readonly string[]): boolean => properties.some((name) => changed.includes(name));
  if (resource === undefined) return changed.length === 0;
  if (attribute === undefined) return !isAnyChanged(resource.cfnRefIdentifier ?? resource.primaryIdentifier ?? []);
  if (changed.includes(attribute)) return false;
  if (changed.every((name) => name === 'Tags') && !/Version|Revision|Time|At$|Date/.test(attribute)) return true;
  const followed = FOLLOWERS.get(`${type} ${attribute}`);
  if (followed !== undefined) return !isAnyChanged(followed);
  // An ARN or an address may be made of a name or a path that can be changed in place.
  if (!/(Id|ID)$/.test(attribute) && isAnyChanged(['Name', 'Path', `${resource.name}Name`])) return false;
  const qualifier = attribute.replace(resource.name, '');
  return IDENTITY.test(attribute) && !attribute.includes('.') && !PASSING.test(qualifier);
}
