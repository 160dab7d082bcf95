// The rows of the two types that have a role and events.
import { asText, DataMap, isTrue, valueAt } from '../data/data';
import { escapeRegExp } from '../language/loop-syntax';
import { SAM_LOCATION } from '../language/uploads';
import { all, DECIDES, HASH, ifSet, mainProperties, Part, SamRow, WORD } from './row';

const ROLE = {
  Policies: 'AWS::IAM::Role Policies',
  PermissionsBoundary: 'AWS::IAM::Role PermissionsBoundary',
  RolePath: 'AWS::IAM::Role Path',
  PropagateTags: 'AWS::IAM::Role Tags',
};

const RULE: Part = {
  type: 'AWS::Events::Rule',
  renamed: {
    Schedule: 'ScheduleExpression',
    Pattern: 'EventPattern',
    Enabled: 'State',
    RuleName: 'Name',
    ...all('Input InputPath InputTransformer RetryPolicy Target', 'Targets'),
  },
};

const RULES = {
  ...all('Schedule EventBridgeRule CloudWatchEvent', RULE),
  ScheduleV2: { type: 'AWS::Scheduler::Schedule', renamed: all('Input RetryPolicy', 'Target') },
};

const RESERVED_TAGS = ['lambda:createdBy', 'serverlessrepo:applicationId', 'serverlessrepo:semanticVersion'];

export function refusesReservedTag(key: string): string | undefined {
  return RESERVED_TAGS.includes(key) ? 'SAM keeps that key for itself; choose another' : undefined;
}

export const FUNCTION: SamRow = {
  becomes: 'AWS::Lambda::Function',
  role: { givenBy: 'Role', suffix: 'Role' },
  otherRoles({ DeploymentPreference: preference }, name) {
    const isOn = preference !== undefined && asText(valueAt(preference, 'Enabled')).toLowerCase() !== 'false';
    if (!isOn || valueAt(preference, 'Role') !== undefined) return undefined;
    return `the role that SAM generates to deploy '${name}'; give its DeploymentPreference a Role`;
  },
  suffixes: ({ AutoPublishAlias: alias, AutoPublishCodeSha256: digest, ...others }) => [
    ...ifSet(alias, `Alias${word(alias, (text) => text.replaceAll('-', 'D').replaceAll('_', 'U'))}`, `Version${HASH}`),
    // The start of this digest takes the place of the hash.
    ...ifSet(alias && digest, `Version${word(digest, (text) => text.slice(0, 10))}`),
    ...ifSet(others.DeploymentPreference, 'DeploymentGroup'),
    ...ifSet(others.FunctionUrlConfig, 'Url', 'UrlPublicPermissions', 'URLInvokeAllowPublicAccess'),
    ...ifSet(others.EventInvokeConfig, 'EventInvokeConfig((OnSuccess|OnFailure)(Queue|Topic))?'),
  ],
  sharedIds: (given) => ifSet(given.DeploymentPreference, 'ServerlessDeploymentApplication', 'CodeDeployServiceRole'),
  referenceNeeds: {
    ...all('Alias Version', 'AutoPublishAlias'),
    ...all('DestinationQueue DestinationTopic', 'EventInvokeConfig'),
  },
  moved:
    /^(Events|DeploymentPreference|EventInvokeConfig|FunctionUrlConfig|ProvisionedConcurrencyConfig|AutoPublish\w+|VersionDescription)$/,
  code: ({ PackageType }) => (PackageType === 'Image' ? ['ImageUri'] : ['CodeUri', 'InlineCode', 'ImageUri']),
  files: [
    ['CodeUri', 'zip', SAM_LOCATION],
    ['ImageUri', 'image', 'uri'],
  ],
  refusesTag: refusesReservedTag,
  snapshot: {
    type: 'AWS::Lambda::Version',
    hashed: inVersionId,
    remedy: 'set its AutoPublishAliasAllProperties, or a new AutoPublishCodeSha256',
  },
  policies(
    written,
    attribute,
    { AutoPublishAlias: alias, VersionDeletionPolicy: own, CapacityProviderConfig: provider },
  ) {
    if (alias === undefined || attribute !== 'DeletionPolicy') return [written];
    return [written, written ?? own ?? (provider === undefined ? 'Retain' : 'Delete')];
  },
  updates: {
    renamed: {
      ...ROLE,
      AssumeRolePolicyDocument: 'AWS::IAM::Role AssumeRolePolicyDocument',
      ...all('CodeUri InlineCode ImageUri', 'Code'),
      SourceKMSKeyArn: 'Code',
      AutoPublishCodeSha256: 'Description',
      ...all('AutoPublishAliasAllProperties VersionDeletionPolicy', 'AWS::Lambda::Alias FunctionVersion'),
      VersionDescription: 'AWS::Lambda::Version Description',
      ProvisionedConcurrencyConfig: 'AWS::Lambda::Alias ProvisionedConcurrencyConfig',
      Tracing: 'TracingConfig',
      DeadLetterQueue: 'DeadLetterConfig',
      AutoPublishAlias: DECIDES,
    },
    parts: {
      FunctionUrlConfig: { type: 'AWS::Lambda::Url', renamed: { AuthType: DECIDES } },
      EventInvokeConfig: { type: 'AWS::Lambda::EventInvokeConfig', renamed: { DestinationConfig: DECIDES } },
      DeploymentPreference: {
        type: 'AWS::CodeDeploy::DeploymentGroup',
        renamed: {
          Type: 'DeploymentConfigName',
          Alarms: 'AlarmConfiguration',
          Hooks: 'AWS::Lambda::Alias Description',
        },
      },
    },
    events: {
      ...RULES,
      ...all('SQS Kinesis DynamoDB MSK MQ DocumentDB SelfManagedKafka', {
        type: 'AWS::Lambda::EventSourceMapping',
        renamed: {
          ...all('Queue Stream Broker Cluster', 'EventSourceArn'),
          ...all('CollectionName DatabaseName FullDocument', 'DocumentDBEventSourceConfig'),
        },
      }),
      ...all('Api HttpApi', {
        type: 'AWS::Lambda::Permission',
        renamed: {
          ...all('Path Method RestApiId ApiId', 'SourceArn'),
          ...all(
            'Auth RequestModel RequestParameters RouteSettings TimeoutInMillis PayloadFormatVersion',
            'AWS::ApiGateway::RestApi Body',
          ),
        },
      }),
      CloudWatchLogs: { type: 'AWS::Logs::SubscriptionFilter' },
      SNS: { type: 'AWS::SNS::Subscription', renamed: { Topic: 'TopicArn' } },
      S3: {
        type: 'AWS::Lambda::Permission',
        renamed: all('Events Filter', 'AWS::S3::Bucket NotificationConfiguration'),
      },
    },
  },
};

export const STATE_MACHINE: SamRow = {
  becomes: 'AWS::StepFunctions::StateMachine',
  role: { givenBy: 'Role', suffix: 'Role', boundsEvents: true },
  suffixes: ({ AutoPublishAlias: alias }) => ifSet(alias, 'Version', `Alias${word(alias)}`),
  moved: /^(Events|DeploymentPreference|AutoPublishAlias)$/,
  files: [['DefinitionUri', 'file', SAM_LOCATION]],
  policies: (written, _, { AutoPublishAlias: alias }) =>
    alias === undefined ? [written] : [written, written ?? 'Retain'],
  updates: {
    renamed: {
      ...ROLE,
      DefinitionUri: 'DefinitionS3Location',
      Name: 'StateMachineName',
      Type: 'StateMachineType',
      Role: 'RoleArn',
      Logging: 'LoggingConfiguration',
      Tracing: 'TracingConfiguration',
      AutoPublishAlias: DECIDES,
    },
    events: RULES,
  },
};

function inVersionId(properties: DataMap): DataMap | undefined {
  const { AutoPublishAlias: alias, AutoPublishCodeSha256: digest, SnapStart: snapStart } = properties;
  if (alias === undefined) return undefined;
  if (digest !== undefined) return { digest: typeof digest === 'string' ? digest.slice(0, 10) : digest };
  if (isTrue(properties.AutoPublishAliasAllProperties)) return mainProperties(FUNCTION, properties);
  const { CodeUri, InlineCode, ImageUri, SourceKMSKeyArn, Environment, MemorySize } = properties;
  const SnapStart = (valueAt(snapStart, 'ApplyOn') ?? 'None') === 'None' ? undefined : snapStart;
  return { CodeUri, InlineCode, ImageUri, SourceKMSKeyArn, Environment, MemorySize, SnapStart };
}

/** A name as part of an ID. One that a function supplies can be anything. */
function word(name: unknown, spell = (text: string): string => text): string {
  return typeof name === 'string' ? escapeRegExp(spell(name)) : WORD;
}
