// What only the text of AWS's Template Reference says of updates: changes that harm a resource although no schema says
// so, and the cases in which a change that "may" replace one doesn't.
import { asList, asText, isScalar, sameData } from '../../template/data/data';
import { isDataMap, mapBranches, valuesAt } from '../../template/language/intrinsics';
import { byPolicy, Edit, FAILS, ifItemChanges, MAY, mayHave, page, REPLACES, Rule, SAFE, when } from './rule';
import { Outcome } from './verdict';

const MAY_FAIL: Outcome = { ...FAILS, effect: 'may' };
const NEW_SECRET: Outcome = { effect: 'will', harm: 'get a new secret value' };
const UPGRADE = byPolicy('EnableVersionUpgrade', SAFE, REPLACES);

const TABLE = {
  AttributeDefinitions: ifItemChanges('AttributeName', ['AttributeType'], REPLACES),
  GlobalSecondaryIndexes: ifItemChanges('IndexName', ['KeySchema', 'Projection'], FAILS),
  // Earlier editions of the page say that this replaces the table, and DynamoDB can't change one in place.
  LocalSecondaryIndexes: MAY,
};

export const RULES: readonly Rule[] = [
  page('aws-resource-dynamodb-table', 'AWS::DynamoDB::Table', TABLE),
  // Its own page is silent on these, and it is the same table underneath.
  page('aws-resource-dynamodb-table', 'AWS::DynamoDB::GlobalTable', TABLE),
  page('aws-resource-dynamodb-globaltable', 'AWS::DynamoDB::GlobalTable', { Replicas: ifReplicaGoes }),
  page('aws-resource-rds-dbinstance', 'AWS::RDS::DBInstance', {
    // The page has these interrupt the instance and no more, and AWS's published handler replaces for none of them.
    'AutoMinorVersionUpgrade BackupRetentionPeriod DBParameterGroupName MultiAZ PreferredMaintenanceWindow StorageType':
      SAFE,
    PerformanceInsightsKMSKeyId: when({ removed: SAFE }),
    DBSnapshotIdentifier: when({ edited: REPLACES }),
    LicenseModel: (edit) => (mayHave(edit, 'DBSecurityGroups') ? REPLACES : undefined),
  }),
  page('aws-resource-neptune-dbinstance', 'AWS::Neptune::DBInstance', { AllowMajorVersionUpgrade: MAY }),
  page('aws-resource-opensearchservice-domain', 'AWS::OpenSearchService::Domain', {
    EngineVersion: UPGRADE,
    EncryptionAtRestOptions: when({ added: SAFE, edited: REPLACES, removed: REPLACES }),
    // The page names only the removal, but a domain can't move into a VPC either.
    VPCOptions: when({ added: MAY, removed: REPLACES }),
  }),
  page('aws-resource-elasticsearch-domain', 'AWS::Elasticsearch::Domain', { ElasticsearchVersion: UPGRADE }),
  page('aws-resource-elasticache-replicationgroup', 'AWS::ElastiCache::ReplicationGroup', {
    // With a NodeGroupConfiguration, resharding in place also needs that to match the running groups.
    NumNodeGroups: (edit) =>
      byPolicy('UseOnlineResharding', mayHave(edit, 'NodeGroupConfiguration') ? MAY : SAFE, REPLACES)(edit),
    NodeGroupConfiguration: byPolicy('UseOnlineResharding', MAY, REPLACES),
    ReplicasPerNodeGroup: (edit) => (mayHave(edit, 'NodeGroupConfiguration') ? REPLACES : SAFE),
    AuthToken: when({ added: REPLACES }),
  }),
  page('aws-resource-elasticache-cachecluster', 'AWS::ElastiCache::CacheCluster', {
    CacheNodeType: ({ after }) => (valuesAt(after, ['Engine']).includes('memcached') ? MAY_FAIL : undefined),
    NumCacheNodes: (edit) =>
      mayHave(edit, 'PreferredAvailabilityZone') || mayHave(edit, 'PreferredAvailabilityZones') ? undefined : REPLACES,
  }),
  page('aws-resource-kms-key', 'AWS::KMS::Key', {
    // To write out the default changes nothing, so only an edit is sure to fail.
    'KeySpec KeyUsage MultiRegion Origin': when({ edited: FAILS, added: MAY_FAIL, removed: MAY_FAIL }),
  }),
  page('aws-resource-cognito-userpool', 'AWS::Cognito::UserPool', {
    'UsernameAttributes UsernameConfiguration': MAY_FAIL,
  }),
  page('aws-resource-ec2-instance', 'AWS::EC2::Instance', {
    InstanceType: (edit) => (hasEbsRoot(edit) && familyOf(edit.from) === familyOf(edit.to) ? SAFE : undefined),
    UserData: (edit) => (hasEbsRoot(edit) ? SAFE : undefined),
  }),
  page('aws-resource-ec2-volume', 'AWS::EC2::Volume', {
    'AvailabilityZone AvailabilityZoneId Encrypted KmsKeyId SnapshotId': MAY_FAIL,
    Size: ({ from, to }) => (Number(asText(to) || NaN) < Number(asText(from)) ? FAILS : undefined),
  }),
  page('aws-resource-ec2-vpc', 'AWS::EC2::VPC', {
    InstanceTenancy: ({ from, to }) => (from === 'dedicated' && to === 'default' ? SAFE : undefined),
  }),
  page('aws-attribute-updatepolicy', 'AWS::AutoScaling::AutoScalingGroup', {
    'LaunchConfigurationName LaunchTemplate PlacementGroup VPCZoneIdentifier': byPolicy(
      'AutoScalingReplacingUpdate/WillReplace',
      REPLACES,
      SAFE,
    ),
    MixedInstancesPolicy: byPolicy('AutoScalingReplacingUpdate/WillReplace', MAY, SAFE),
  }),
  page('aws-resource-elasticloadbalancing-loadbalancer', 'AWS::ElasticLoadBalancing::LoadBalancer', {
    'AvailabilityZones HealthCheck Subnets': when({ added: REPLACES, removed: REPLACES, edited: SAFE }),
  }),
  // A zone can't turn from public to private, or back.
  page('aws-resource-route53-hostedzone', 'AWS::Route53::HostedZone', {
    VPCs: when({ added: MAY_FAIL, removed: MAY_FAIL }),
  }),
  page('aws-resource-logs-loggroup', 'AWS::Logs::LogGroup', { LogGroupClass: MAY_FAIL }),
  page('aws-resource-appsync-graphqlapi', 'AWS::AppSync::GraphQLApi', {
    'ApiType Visibility': when({ added: REPLACES, edited: MAY, removed: MAY }),
  }),
  page('aws-resource-healthlake-fhirdatastore', 'AWS::HealthLake::FHIRDatastore', { DatastoreName: REPLACES }),
  page('aws-resource-secretsmanager-secret', 'AWS::SecretsManager::Secret', {
    GenerateSecretString: when({ added: NEW_SECRET, edited: NEW_SECRET }),
  }),
].flat();

function ifReplicaGoes({ from, to }: Edit): Outcome | undefined {
  // A replica that a condition can leave out is the same only under that condition.
  const placesOf = (replicas: unknown): unknown[] =>
    asList(replicas).map((replica) => mapBranches(replica, (each) => (isDataMap(each) ? each.Region : each)));
  const gone = placesOf(from).filter((place) => !placesOf(to).some((kept) => sameData(kept, place)));
  return gone.length === 0
    ? undefined
    : { effect: gone.every(isScalar) ? 'will' : 'may', harm: 'lose a replica and its data' };
}

/** An instance with its root on instance store is replaced where another restarts. Only old families can have one. */
function hasEbsRoot({ before, after }: Edit): boolean {
  const types = [before, after].flatMap((properties) => valuesAt(properties, ['InstanceType']));
  return types.every((type) => /^(?!(c1|c3|d2|i2|m1|m2|m3|r3|x1)\.)[a-z][\w-]*\./.test(asText(type)));
}

function familyOf(instanceType: unknown): string | undefined {
  return asText(instanceType).split('.')[0];
}
