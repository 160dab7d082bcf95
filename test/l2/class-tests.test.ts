// Each place where the installed CDK looks past one of our interfaces, or at a setting, has an answer here. A release
// that brings another fails this, until somebody has read that place.
import { classTests, constructIdReads, settingsConsulted } from '../support/cdk-sources';

/** For each answer, the places that it holds for. */
type Answers = Record<string, string[]>;

const CLASS_TESTS: Answers = {
  'Our L2 passes it, by `markAs` or by its base class': [
    'apigateway: RestApiBase',
    'apigateway: Role',
    'cloudfront: Role',
    'cloudwatch: Role',
    'codepipeline: Role',
    'secretsmanager: Secret',
  ],
  'The step is made up for before synthesis': ['eks-v2: Role', 's3: Bucket'],
  'It leads to a dependency that a reference or the last pass gives': [
    'bedrockagentcore: Role',
    'sns-subscriptions: Topic',
  ],
  "It goes into a deployment's ID, which `renewOnChange` makes of all parts": [
    'apigateway: Function',
    'apigateway: RestApi',
    'apigateway: SpecRestApi',
  ],
  'Our L2 gives the warning': ['apigateway: StateMachine'],
  'The CDK throws or warns, and says what to do': [
    'apigatewayv2-integrations: ApplicationListener',
    'autoscaling: ApplicationTargetGroup',
    'ecs-patterns: ApplicationLoadBalancer',
    'eks-v2: Subnet',
    'eks: Subnet',
    'events-targets: RestApi',
  ],
  'It only checks early what a deployment would refuse': [
    'eks-v2: Vpc',
    'eks: Vpc',
    'elasticloadbalancingv2: ApplicationListener',
    'lambda: Function',
  ],
  "It concerns only what the CDK's own L2 makes": ['ecs: Cluster'],
  'It concerns a key in another environment, which an included one refuses or warns of': ['codebuild: Key'],
};

const ID_READS: Answers = {
  "The L2's ID is its resource's name": ['cloudwatch-actions: alarm id', 'ec2: subnet id', 'efs: subnet id'],
  'The second L2 is told apart from the first': ['ecs-patterns: vpc id', 'sns-subscriptions: topic id'],
  'Our L2 has that child, or lets the CDK make it': [
    'events-targets: taskdefinition SecurityGroup',
    'logs-destinations: role DefaultPolicy',
    'ses-actions: bucket Policy',
  ],
  'Only a bucket that code empties has that child': [
    'ec2: bucket AutoDeleteObjectsCustomResource',
    'lambda: bucket AutoDeleteObjectsCustomResource',
  ],
  'It goes into a message': ['rds: cluster id', 'servicecatalog: role id'],
  'It is never one of ours': ['appsync: api id', 'ecs-patterns: balancer id', 'ecs-patterns: listener id'],
};

const SETTINGS: Answers = {
  'Our role obeys it': ['customizeRoles'],
  "The CDK's code that consults it runs for ours too": [
    'ALB_DUALSTACK_WITHOUT_PUBLIC_IPV4_SECURITY_GROUP_RULES_DEFAULT',
    'ELB_USE_POST_QUANTUM_TLS_POLICY',
    'KMS_REDUCE_CROSS_ACCOUNT_REGION_POLICY_SCOPE',
    'S3_GRANT_WRITE_WITHOUT_ACL',
    'SECRETS_MANAGER_TARGET_ATTACHMENT_RESOURCE_POLICY',
  ],
  'Ours always does what it turns on': [
    'S3_SERVER_ACCESS_LOGS_USE_BUCKET_POLICY',
    'SECRETS_MANAGER_PARSE_OWNED_SECRET_NAME',
    'SECURITY_GROUP_DISABLE_INLINE_RULES_CONTEXT_KEY',
  ],
  'It decides how a new resource is declared, which for ours the template has done': [
    'APIGATEWAY_DISABLE_CLOUDWATCH_ROLE',
    'DYNAMODB_TABLEV2_RESOURCE_POLICY_PER_REPLICA',
    'DYNAMODB_TABLE_RETAIN_TABLE_REPLICA',
    'Disable_ECS_IMDS_Blocking',
    'EC2_REQUIRE_PRIVATE_SUBNETS_FOR_EGRESSONLYINTERNETGATEWAY',
    'EC2_RESTRICT_DEFAULT_SECURITY_GROUP',
    'Enable_IMDS_Blocking_Deprecated_Feature',
    'KMS_DEFAULT_KEY_POLICIES',
    'LAMBDA_RECOGNIZE_LAYER_VERSION',
    'S3_PUBLIC_ACCESS_BLOCKED_BY_DEFAULT',
    'SET_UNIQUE_REPLICATION_ROLE_NAME',
    'USE_CDK_MANAGED_LAMBDA_LOGGROUP',
  ],
};

test.each<[string, () => string[], Answers, string]>([
  ['test for a class', classTests, CLASS_TESTS, 's3: Bucket'],
  ["reading of a construct's ID", constructIdReads, ID_READS, 'sns-subscriptions: topic id'],
  ['setting', settingsConsulted, SETTINGS, 'customizeRoles'],
])('each %s has its answer', (_, search, answers, known) => {
  const found = search();
  expect(found).toContain(known);
  expect(found.filter((place) => !Object.values(answers).flat().includes(place))).toEqual([]);
});
