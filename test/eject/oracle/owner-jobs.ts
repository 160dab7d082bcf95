// What only the owner of code can do: set a prop on an L2, and call what an L2 has beyond its interface.
import * as cdk from 'aws-cdk-lib';
import { aws, Job } from '../../l2/oracle/twice';
import { OwnersJob } from './twice';

const statement = (action: string) =>
  new aws.iam.PolicyStatement({
    actions: [action],
    resources: ['*'],
    principals: [new aws.iam.ServicePrincipal('events.amazonaws.com')],
  });
const newQueue = (stack: cdk.Stack) => new aws.sqs.Queue(stack, 'New');
const withPolicy =
  (name: 'bucket' | 'queue' | 'topic' | 'secret', action: string): Job =>
  (l) =>
    l[name].addToResourcePolicy(statement(action));

/** Each is tried on an L2 with no policy, and on one with a policy. */
const POLICY_PROPS = [
  ['bucket', 's3:GetObject', { enforceSSL: true }],
  ['bucket', 's3:GetObject', { enforceSSL: true, minimumTLSVersion: 1.2 }],
  ['bucket', 's3:GetObject', { autoDeleteObjects: true, removalPolicy: cdk.RemovalPolicy.DESTROY }],
  [
    'bucket',
    's3:GetObject',
    { publicReadAccess: true, blockPublicAccess: { blockPublicPolicy: false, restrictPublicBuckets: false } },
  ],
  ['queue', 'sqs:SendMessage', { enforceSSL: true }],
  ['topic', 'sns:Publish', { enforceSSL: true }],
] as const;

const PROPS: [string, OwnersJob['props']][] = [
  ['eventBridgeEnabled', { bucket: () => ({ eventBridgeEnabled: true }) }],
  ['serverAccessLogsPrefix', { bucket: () => ({ serverAccessLogsPrefix: 'logs/' }) }],
  ['a key', { bucket: (stack) => ({ encryptionKey: new aws.kms.Key(stack, 'New') }) }],
  ['deadLetterQueue', { queue: (stack) => ({ deadLetterQueue: { queue: newQueue(stack), maxReceiveCount: 3 } }) }],
  ['deletionProtection', { table: () => ({ deletionProtection: true }) }],
  ['retention', { logGroup: () => ({ retention: aws.logs.RetentionDays.ONE_WEEK }) }],
  ['externalIds', { role: () => ({ externalIds: ['till'] }) }],
  ['treatMissingData', { alarm: () => ({ treatMissingData: aws.cloudwatch.TreatMissingData.BREACHING }) }],
  ['logGroup', { fn: (stack) => ({ logGroup: new aws.logs.LogGroup(stack, 'New') }) }],
  ['tracing', { fn: () => ({ tracing: aws.lambda.Tracing.ACTIVE }) }],
  ['deadLetterQueueEnabled', { fn: () => ({ deadLetterQueueEnabled: true }) }],
  ['retryAttempts', { fn: () => ({ retryAttempts: 0 }) }],
  ['onFailure', { fn: (stack) => ({ onFailure: new aws.lambda_destinations.SqsDestination(newQueue(stack)) }) }],
  ['events', { fn: (stack) => ({ events: [new aws.lambda_event_sources.SqsEventSource(newQueue(stack))] }) }],
  [
    'initialPolicy',
    { fn: () => ({ initialPolicy: [new aws.iam.PolicyStatement({ actions: ['a:b'], resources: ['*'] })] }) },
  ],
  ['vpc', { fn: (stack) => ({ vpc: new aws.ec2.Vpc(stack, 'New', { restrictDefaultSecurityGroup: false }) }) }],
];

const GRANTS = [
  ['bucket', 'grantReadWrite'],
  ['queue', 'grantSendMessages'],
  ['topic', 'grantPublish'],
  ['table', 'grantWriteData'],
  ['secret', 'grantRead'],
  ['logGroup', 'grantWrite'],
] as const;

export const OWNER_JOBS: OwnersJob[] = [
  ...POLICY_PROPS.flatMap(([name, action, more]) => {
    const job = { title: `${Object.keys(more).join(' and ')} on a ${name}`, props: { [name]: () => more } };
    return [job, { ...job, title: `${job.title} that has a policy`, written: withPolicy(name, action) }];
  }),
  ...PROPS.map(([title, props]) => ({ title: `${title} on ${Object.keys(props!).join()}`, props })),
  ...GRANTS.map(([name, grant]): OwnersJob => ({ title: `${grant} on a ${name}`, run: (l) => l[name][grant](l.fn) })),
  {
    title: 'a second grant on a table that the role names',
    written: (l) => l.table.grantReadData(l.fn),
    run: (l) => l.table.grantWriteData(l.fn),
  },
  {
    title: 'a statement on a secret that has a policy',
    written: withPolicy('secret', 'secretsmanager:GetSecretValue'),
    run: (l) => l.secret.denyAccountRootDelete(),
  },
  {
    title: "a managed policy on a function's role",
    run: (l) => l.fn.role.addManagedPolicy(aws.iam.ManagedPolicy.fromAwsManagedPolicyName('ReadOnlyAccess')),
  },
  {
    title: "a filter on a function's log group",
    run: (l) =>
      l.fn.logGroup.addMetricFilter('Errors', {
        filterPattern: aws.logs.FilterPattern.anyTerm('ERROR'),
        metricNamespace: 'Shop',
        metricName: 'Errors',
      }),
  },
  { title: 'a variable', run: (l) => l.fn.addEnvironment('TABLE', l.table.tableName) },
  { title: 'an alias', run: (l) => l.fn.addAlias('live') },
  {
    title: 'a variable on a function that has an alias',
    written: (l) => l.fn.addAlias('live'),
    run: (l) => l.fn.addEnvironment('TABLE', l.table.tableName),
  },
  {
    title: 'a second subscription of a queue',
    written: (l) => l.topic.addSubscription(new aws.sns_subscriptions.SqsSubscription(l.queue)),
    run: (l) => l.otherTopic.addSubscription(new aws.sns_subscriptions.SqsSubscription(l.queue)),
  },
  {
    title: "removing a tag of the template's",
    written: (l) => cdk.Tags.of(l.queue).add('team', 'till'),
    run: (_, stack) => cdk.Tags.of(stack).remove('team'),
  },
  { title: 'a lifecycle rule', run: (l) => l.bucket.addLifecycleRule({ expiration: cdk.Duration.days(9) }) },
  {
    title: 'an index, and a grant that covers it',
    run: (l) => {
      l.table.addGlobalSecondaryIndex({ indexName: 'more', partitionKey: { name: 'more', type: 'S' } });
      l.table.grantReadData(l.role);
    },
  },
  {
    title: 'a tag and a permissions boundary on the stack',
    written: (l) => [l.fn, l.bucket, l.queue],
    run: (_, stack) => {
      cdk.Tags.of(stack).add('team', 'till');
      aws.iam.PermissionsBoundary.of(stack).apply(aws.iam.ManagedPolicy.fromAwsManagedPolicyName('PowerUserAccess'));
    },
  },
];
