// No source says which attributes outlast an update in place, so only those that plainly do are trusted.
import { cdkListingsOf, resourceSchemaOf } from '../../template/updates/resource-schemas';

const IDENTITY = /(Arn|ARN|Id|ID|Name|Url|URL)$/;

/** Words that mark an attribute as one that follows the resource's content, or as that of a part which can be swapped. */
const PASSING = /Version|Revision|Latest|Last|Current|Deploy|Update|Active|Stream|Secret|Key|Certificate|Public/;

const CLUSTER = { 'Endpoint ReadEndpoint': 'DBClusterIdentifier', Port: 'Port DBPort' };
const SEARCH = { DomainEndpoint: 'DomainName VPCOptions IPAddressType' };
const TABLE = { StreamArn: 'StreamSpecification' };

/** Attributes that follow only these properties. Each key and each value is a list of names. */
const FOLLOWERS: Record<string, Record<string, string>> = {
  'AWS::ApiGateway::DomainName': {
    'DistributionDomainName DistributionHostedZoneId RegionalDomainName RegionalHostedZoneId': 'EndpointConfiguration',
  },
  'AWS::DocDB::DBCluster': CLUSTER,
  'AWS::DynamoDB::GlobalTable': TABLE,
  'AWS::DynamoDB::Table': TABLE,
  'AWS::EC2::EIP': { PublicIp: 'Address PublicIpv4Pool' },
  'AWS::EC2::Instance': { 'AvailabilityZone PrivateIp': 'AvailabilityZone PrivateIpAddress SubnetId' },
  'AWS::EC2::Subnet': { AvailabilityZone: 'AvailabilityZone', CidrBlock: 'CidrBlock' },
  'AWS::EC2::VPC': { 'CidrBlock DefaultNetworkAcl DefaultSecurityGroup': 'CidrBlock' },
  'AWS::ElastiCache::ReplicationGroup': {
    'ConfigurationEndPoint.Address PrimaryEndPoint.Address ReaderEndPoint.Address':
      'ClusterMode Engine TransitEncryptionEnabled TransitEncryptionMode',
    'ConfigurationEndPoint.Port PrimaryEndPoint.Port ReaderEndPoint.Port': 'ClusterMode Port',
  },
  'AWS::Elasticsearch::Domain': SEARCH,
  'AWS::Neptune::DBCluster': CLUSTER,
  'AWS::OpenSearchService::Domain': SEARCH,
  'AWS::RDS::DBCluster': {
    'Endpoint.Address ReadEndpoint.Address': 'DBClusterIdentifier',
    'Endpoint.Port': 'Port',
    'MasterUserSecret.SecretArn': 'ManageMasterUserPassword MasterUserSecret',
  },
  'AWS::RDS::DBInstance': {
    'Endpoint.Address Endpoint.HostedZoneId': 'DBInstanceIdentifier',
    'Endpoint.Port': 'Port',
    'MasterUserSecret.SecretArn': 'ManageMasterUserPassword MasterUserSecret',
  },
  'AWS::RDS::DBProxy': { Endpoint: 'DBProxyName' },
  'AWS::Redshift::Cluster': { 'Endpoint.Address': 'ClusterIdentifier', 'Endpoint.Port': 'Port' },
};

/** Whether `Ref`, or an attribute, keeps its value when these properties of a resource are updated in place. */
export function outlasts(type: string, attribute: string | undefined, changed: readonly string[]): boolean {
  const isAnyChanged = (properties: readonly string[]): boolean => properties.some((name) => changed.includes(name));
  const [schema, kind = ''] = [resourceSchemaOf(type), type.split('::').at(-1)];
  if (schema === undefined) return changed.length === 0;
  if (attribute === undefined)
    return !isAnyChanged([schema, cdkListingsOf(type)].flatMap(({ identifier = [] }) => identifier));
  if (changed.includes(attribute)) return false;
  if (changed.every((name) => name === 'Tags') && !/Version|Revision|Time|At$|Date/.test(attribute)) return true;
  const followed = Object.entries(FOLLOWERS[type] ?? {}).find(([names]) => names.split(' ').includes(attribute));
  if (followed !== undefined) return !isAnyChanged(followed[1].split(' '));
  // An ARN or an address may be made of a name or a path that can be changed in place.
  if (!/(Id|ID)$/.test(attribute) && isAnyChanged(['Name', 'Path', `${kind}Name`])) return false;
  return IDENTITY.test(attribute) && !attribute.includes('.') && !PASSING.test(attribute.replace(kind, ''));
}
