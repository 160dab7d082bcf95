import * as cdk from 'aws-cdk-lib';
import { assertNoReplacements } from '../../lib/testing';
import { failureOf } from '../support/assertions';
import { fixture, include } from '../support/harness';

const templateFile = fixture('updates/everyday.yaml');

type Edit = (built: ReturnType<typeof include>) => unknown;
const set =
  (name: string, properties: Record<string, unknown>): Edit =>
  ({ resource }) => {
    for (const [path, value] of Object.entries(properties)) resource(name).addPropertyOverride(path, value);
  };

// None of these deletes or replaces anything, and a refusal would teach people to write `allow`.
const CHANGES: Record<string, Edit> = {
  'tags on everything': ({ stack }) => cdk.Tags.of(stack).add('team', 'checkout'),
  'a condition that holds in more cases': ({ included }) => {
    const live = included.getCondition('IsLive');
    const isTest = cdk.Fn.conditionEquals(included.getParameter('Stage').valueAsString, 'qa');
    live.expression = cdk.Fn.conditionOr(live.expression as cdk.ICfnConditionExpression, isTest);
  },
  'DNS names in a VPC': set('Vpc', { EnableDnsHostnames: true }),
  'another ingress rule': set('Firewall', {
    'SecurityGroupIngress.1': { IpProtocol: 'tcp', FromPort: 80, ToPort: 80, CidrIp: '10.0.0.0/16' },
  }),
  'rotation of a key': set('Key', { EnableKeyRotation: true }),
  'a larger database': set('Database', { DBInstanceClass: 'db.m6g.large' }),
  'more storage for a database': set('Database', { AllocatedStorage: '100' }),
  'longer backups of a database': set('Database', { BackupRetentionPeriod: 14 }),
  'a standby for a database': set('Database', { MultiAZ: true }),
  'a minor version of a database': set('Database', { EngineVersion: '16.4' }),
  'deletion protection for a database': set('Database', { DeletionProtection: true }),
  'more capacity for Aurora': set('Aurora', { 'ServerlessV2ScalingConfiguration.MaxCapacity': 16 }),
  'larger cache nodes': set('Cache', { CacheNodeType: 'cache.m7g.large' }),
  'more search nodes and storage': set('Search', { 'ClusterConfig.InstanceCount': 4, 'EBSOptions.VolumeSize': 50 }),
  'a search upgrade that its UpdatePolicy allows': set('Search', { EngineVersion: 'OpenSearch_2.13' }),
  'a new index with its attribute': set('Orders', {
    AttributeDefinitions: [
      { AttributeName: 'customer', AttributeType: 'S' },
      { AttributeName: 'id', AttributeType: 'S' },
    ],
    GlobalSecondaryIndexes: [
      {
        IndexName: 'byCustomer',
        KeySchema: [{ AttributeName: 'customer', KeyType: 'HASH' }],
        Projection: { ProjectionType: 'ALL' },
      },
    ],
  }),
  'a table on demand': set('Orders', { BillingMode: 'PAY_PER_REQUEST', ProvisionedThroughput: undefined }),
  'point-in-time recovery': set('Orders', { 'PointInTimeRecoverySpecification.PointInTimeRecoveryEnabled': true }),
  'versions and a lifecycle for a bucket': set('Files', {
    'VersioningConfiguration.Status': 'Enabled',
    'LifecycleConfiguration.Rules': [{ Status: 'Enabled', NoncurrentVersionExpirationInDays: 30 }],
  }),
  'a statement in a bucket policy': set('FilesPolicy', {
    'PolicyDocument.Statement.1': { Effect: 'Deny', Principal: '*', Action: 's3:PutObjectAcl', Resource: '*' },
  }),
  'elastic throughput for a file system': set('Shared', { ThroughputMode: 'elastic' }),
  'a longer timeout for a queue': set('Jobs', { VisibilityTimeout: 120 }),
  'encryption of a topic': set('Events', { KmsMasterKeyId: 'alias/aws/sns' }),
  'a filter on a subscription': set('Forward', { FilterPolicy: { kind: ['order'] } }),
  'a grant to a function': ({ included }) =>
    included.getQueue('Jobs').grantSendMessages(included.getFunction('Worker')),
  'a managed policy for a role': set('Role', { ManagedPolicyArns: ['arn:aws:iam::aws:policy/ReadOnlyAccess'] }),
  'new code and a new runtime': set('Worker', { 'Code.ZipFile': 'two', Runtime: 'nodejs22.x' }),
  'memory and a variable for a function': set('Worker', { MemorySize: 512, 'Environment.Variables.MODE': 'fast' }),
  'retention of logs': set('Logs', { RetentionInDays: 30 }),
  'larger batches': set('Poll', { BatchSize: 100 }),
  'another schedule': set('Nightly', { ScheduleExpression: 'rate(1 hour)' }),
  'another threshold': set('Backlog', { Threshold: 500 }),
  'a stricter password policy': set('Users', { 'Policies.PasswordPolicy.MinimumLength': 12 }),
  'another callback': set('Client', { 'CallbackURLs.1': 'https://example.com/b' }),
  'an idle timeout for a load balancer': set('Balancer', {
    LoadBalancerAttributes: [{ Key: 'idle_timeout.timeout_seconds', Value: '120' }],
  }),
  'another health check': set('Targets', { HealthCheckPath: '/health' }),
  'HTTPS only for a distribution': set('Cdn', {
    'DistributionConfig.DefaultCacheBehavior.ViewerProtocolPolicy': 'redirect-to-https',
  }),
  'more tasks': set('Service', { DesiredCount: 4 }),
  'a new image that rolls through a group': set('Launch', { 'LaunchTemplateData.ImageId': 'ami-2' }),
  'a larger and faster volume': set('Disk', { Size: 100, VolumeType: 'gp3' }),
};

test.each(Object.entries(CHANGES))('%s passes', (_, edit) => {
  const built = include({ templateFile });
  edit(built);
  expect(failureOf(() => assertNoReplacements(built.stack, templateFile))).toEqual([]);
});
