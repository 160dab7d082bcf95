// Builds a job on the CDK's own L2s, and on getters over the template that those L2s synthesize to.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { CDK_FOLDER } from '../../support/cdk-assembly';
import { include, newApp, newStack, synth } from '../../support/harness';

/** The L2s by their names in `OWN`, each made when a job first asks for it. */
export type L2s = Record<keyof typeof OWN, any>;

export type Job = (l2s: L2s, stack: cdk.Stack) => unknown;

/** The CDK's modules without their prefix. One that this release lacks is `undefined`. */
export const aws: any = new Proxy(
  {},
  { get: (_, name: string) => Reflect.get(cdk, `aws_${name}`) ?? Reflect.get(cdk, name) },
);

export interface Setting {
  readonly context: Record<string, unknown>;
  readonly env?: cdk.Environment;
  readonly isEncrypted: boolean;
}

export const SETTINGS: Record<string, Setting> = {
  'with no feature flags': { context: {}, isEncrypted: false },
  'with the recommended flags, an environment and keys': {
    context: JSON.parse(readFileSync(join(CDK_FOLDER, 'recommended-feature-flags.json'), 'utf8')),
    env: { account: '111111111111', region: 'eu-west-1' },
    isEncrypted: true,
  },
};

export const functionProps = () => ({
  runtime: aws.lambda.Runtime.NODEJS_22_X,
  handler: 'index.handler',
  code: aws.lambda.Code.fromInline('x'),
});

/** `more` has further props. Only the L2s that can be ejected take it. */
export type Make = (scope: cdk.Stack, id: string, own: any, key: () => unknown, more?: object) => unknown;

const alarm: Make = (scope, id, _, __, more) =>
  new aws.cloudwatch.Metric({ namespace: 'n', metricName: id }).createAlarm(scope, id, {
    threshold: 1,
    evaluationPeriods: 1,
    ...more,
  });
const topic: Make = (scope, id, _, key, more) => new aws.sns.Topic(scope, id, { masterKey: key(), ...more });
// A queue's key names the queue's senders, which would be a cycle if they had that key too.
const queue: Make = (scope, id, own, key, more) =>
  new aws.sqs.Queue(scope, id, { encryptionMasterKey: key() && own.queueKey, ...more });
const vpc: Make = (scope, id) =>
  new aws.ec2.Vpc(scope, id, { maxAzs: 2, natGateways: 1, restrictDefaultSecurityGroup: false });
const partitionKey = { name: 'id', type: cdk.aws_dynamodb.AttributeType.STRING };

/** For each L2 that a job can ask for, its getter and the CDK's own. */
export const OWN = {
  role: [
    'getRole',
    (scope, id, _, __, more) => new aws.iam.Role(scope, id, { assumedBy: new aws.iam.AccountRootPrincipal(), ...more }),
  ],
  fn: ['getFunction', (scope, id, _, __, more) => new aws.lambda.Function(scope, id, { ...functionProps(), ...more })],
  fnInVpc: [
    'getFunction',
    (scope, id, own) =>
      new aws.lambda.Function(scope, id, { ...functionProps(), vpc: own.vpc, securityGroups: [own.group] }),
  ],
  bucket: [
    'getBucket',
    (scope, id, _, key, more) =>
      new aws.s3.Bucket(scope, id, { encryptionKey: key(), enforceSSL: key() !== undefined, ...more }),
  ],
  site: ['getBucket', (scope, id) => new aws.s3.Bucket(scope, id, { websiteIndexDocument: 'index.html' })],
  queue: ['getQueue', queue],
  deadLetters: ['getQueue', queue],
  topic: ['getTopic', topic],
  otherTopic: ['getTopic', topic],
  table: [
    'getTable',
    (scope, id, _, key, more) => {
      const table = new aws.dynamodb.Table(scope, id, {
        partitionKey,
        encryptionKey: key(),
        stream: 'NEW_IMAGE',
        ...more,
      });
      table.addGlobalSecondaryIndex({ indexName: 'again', partitionKey });
      return table;
    },
  ],
  globalTable: [
    'getTable',
    (scope, id, own, key) =>
      new aws.dynamodb.TableV2(scope, id, {
        partitionKey,
        dynamoStream: 'NEW_IMAGE',
        globalSecondaryIndexes: [{ indexName: 'again', partitionKey }],
        ...(key() !== undefined && {
          replicas: [{ region: 'us-east-2' }],
          encryption: aws.dynamodb.TableEncryptionV2.customerManagedKey(own.key, {
            'us-east-2': 'arn:aws:kms:us-east-2:111111111111:key/far',
          }),
        }),
      }),
  ],
  key: ['getKey', (scope, id) => new aws.kms.Key(scope, id)],
  queueKey: ['getKey', (scope, id) => new aws.kms.Key(scope, id)],
  secret: [
    'getSecret',
    (scope, id, _, key, more) =>
      new aws.secretsmanager.Secret(scope, id, {
        encryptionKey: key(),
        generateSecretString: { excludeCharacters: '/@' },
        ...more,
      }),
  ],
  logGroup: ['getLogGroup', (scope, id, _, __, more) => new aws.logs.LogGroup(scope, id, { ...more })],
  vpc: ['getVpc', vpc],
  otherVpc: ['getVpc', vpc],
  group: [
    'getSecurityGroup',
    (scope, id, own) => new aws.ec2.SecurityGroup(scope, id, { vpc: own.vpc, allowAllOutbound: false }),
  ],
  cluster: ['getCluster', (scope, id, own) => new aws.ecs.Cluster(scope, id, { vpc: own.vpc })],
  ec2Cluster: [
    'getCluster',
    (scope, id, own) => {
      const cluster = new aws.ecs.Cluster(scope, id, { vpc: own.vpc });
      const machineImage = aws.ecs.EcsOptimizedImage.amazonLinux2();
      const instances = { vpc: own.vpc, machineImage, instanceType: new aws.ec2.InstanceType('t3.small') };
      const autoScalingGroup = new aws.autoscaling.AutoScalingGroup(scope, 'Hosts', instances);
      cluster.connections.addSecurityGroup(...autoScalingGroup.connections.securityGroups);
      cluster.addAsgCapacityProvider(new aws.ecs.AsgCapacityProvider(scope, 'Capacity', { autoScalingGroup }));
      return cluster;
    },
  ],
  taskDefinition: [
    'getTaskDefinition',
    (scope, id) => {
      const task = new aws.ecs.FargateTaskDefinition(scope, id);
      task.addContainer('web', { image: aws.ecs.ContainerImage.fromRegistry('web') });
      task.obtainExecutionRole();
      return task;
    },
  ],
  balancer: [
    'getApplicationLoadBalancer',
    (scope, id, own) =>
      new aws.elasticloadbalancingv2.ApplicationLoadBalancer(scope, id, { vpc: own.vpc, internetFacing: true }),
  ],
  listener: [
    'getApplicationListener',
    (_, id, own) =>
      own.balancer.addListener(id, {
        port: 80,
        defaultAction: aws.elasticloadbalancingv2.ListenerAction.fixedResponse(404),
      }),
  ],
  targetGroup: [
    'getApplicationTargetGroup',
    (scope, id, own) => {
      const group = new aws.elasticloadbalancingv2.ApplicationTargetGroup(scope, id, {
        vpc: own.vpc,
        port: 8080,
        targetType: 'ip',
      });
      const conditions = [aws.elasticloadbalancingv2.ListenerCondition.pathPatterns(['/old'])];
      own.listener.addTargetGroups('Old', { priority: 1, conditions, targetGroups: [group] });
      return group;
    },
  ],
  functionGroup: [
    'getApplicationTargetGroup',
    (scope, id) => new aws.elasticloadbalancingv2.ApplicationTargetGroup(scope, id, { targetType: 'lambda' }),
  ],
  machine: [
    'getStateMachine',
    (scope, id) =>
      new aws.stepfunctions.StateMachine(scope, id, {
        definitionBody: aws.stepfunctions.DefinitionBody.fromString('{}'),
        stateMachineType: 'EXPRESS',
      }),
  ],
  alarm: ['getAlarm', alarm],
  otherAlarm: ['getAlarm', alarm],
  api: [
    'getRestApi',
    (scope, id) => {
      const api = new aws.apigateway.RestApi(scope, id, { cloudWatchRole: false });
      api.root.addResource('old').addMethod('GET');
      return api;
    },
  ],
} satisfies Record<string, [string, Make]>;

/** An object whose members are made on first use. `made` has them in the order in which they were finished. */
export function onDemand(make: (name: keyof typeof OWN, all: L2s) => unknown) {
  const made = new Map<keyof typeof OWN, any>();
  const all: any = new Proxy(
    {},
    { get: (_, name: keyof typeof OWN) => made.get(name) ?? made.set(name, make(name, all)).get(name) },
  );
  return { all: all as L2s, made };
}

export const ZONES = { 'availability-zones:account=111111111111:region=eu-west-1': ['eu-west-1a', 'eu-west-1b'] };

export function buildTwice(job: Job, { context, env, isEncrypted }: Setting) {
  const start = () => newStack(newApp({ context: { ...context, ...ZONES } }), 'Stack', { env });
  const ownIn = (stack: cdk.Stack) =>
    onDemand((name, own) => (OWN[name][1] as Make)(stack, name, own, () => (isEncrypted ? own.key : undefined)));

  // A first run shows which L2s the job uses. Both of the others start from just those.
  const trial = start();
  const { all: asked, made: used } = ownIn(trial);
  job(asked, trial);
  const [bare, own] = [start(), start()].map((stack) => ({ stack, ...ownIn(stack) }));
  for (const { all } of [bare, own]) for (const name of used.keys()) Reflect.get(all, name);
  const before = synth(bare.stack);
  job(own.all, own.stack);

  const { stack, included } = include({ template: before }, {}, start());
  const idOf = (name: keyof typeof OWN) => bare.stack.resolve(bare.all[name].node.defaultChild.logicalId);
  const ours = onDemand((name) => (included as any)[OWN[name][0]](idOf(name)));
  job(ours.all, stack);
  for (const [id, { Type }] of Object.entries<any>(before.Resources))
    if (Type === 'AWS::ApiGateway::Deployment' && ours.made.has('api')) included.renewOnChange(id);
  return { before, own: synth(own.stack), ours: synth(stack), warnings: included.diagnostics };
}
