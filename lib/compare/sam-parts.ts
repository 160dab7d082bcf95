// What the properties of a SAM resource become. test/external/sam-updates/ holds this against SAM's translator.

/** A map within a SAM resource's properties that becomes a resource. */
export interface Part {
  readonly type: string;
  /**
   * The properties that don't keep their name: what each becomes, on this type or as `type property` on another.
   * One that is `DECIDES` tells SAM which resources to make, or what to call them.
   */
  readonly renamed?: Readonly<Record<string, string>>;
}

/** A SAM resource is the part that keeps its logical ID. */
export interface Translation extends Part {
  /** The properties that become a resource each. */
  readonly parts?: Readonly<Record<string, Part>>;
  /** The entries of `Events`, by their types. */
  readonly events?: Readonly<Record<string, Part>>;
}

export const DECIDES = 'decides';

const all = <T>(names: string, value: T): Record<string, T> =>
  Object.fromEntries(names.split(' ').map((name) => [name, value]));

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

const FUNCTION: Translation = {
  type: 'AWS::Lambda::Function',
  renamed: {
    ...ROLE,
    AssumeRolePolicyDocument: 'AWS::IAM::Role AssumeRolePolicyDocument',
    ...all('CodeUri InlineCode ImageUri', 'Code'),
    // SAM publishes a new version for these, and keeps the old one.
    ...all(
      'VersionDescription AutoPublishCodeSha256 AutoPublishAliasAllProperties',
      'AWS::Lambda::Alias FunctionVersion',
    ),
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
      renamed: { Type: 'DeploymentConfigName', Alarms: 'AlarmConfiguration', Hooks: 'AWS::Lambda::Alias Description' },
    },
  },
  events: {
    ...RULES,
    ...all('SQS Kinesis DynamoDB MSK MQ DocumentDB SelfManagedKafka', {
      type: 'AWS::Lambda::EventSourceMapping',
      renamed: { ...all('Queue Stream Broker Cluster', 'EventSourceArn'), DestinationConfig: DECIDES },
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
    SNS: { type: 'AWS::SNS::Subscription', renamed: { Topic: 'TopicArn' } },
    S3: { type: 'AWS::Lambda::Permission', renamed: all('Events Filter', 'AWS::S3::Bucket NotificationConfiguration') },
  },
};

const onStage = (type: string, names: string): Record<string, string> =>
  Object.fromEntries(names.split(' ').map((name) => [name, `${type} ${name}`]));

export const TRANSLATIONS = new Map<string, Translation>(
  Object.entries<Translation>({
    Function: FUNCTION,
    StateMachine: {
      type: 'AWS::StepFunctions::StateMachine',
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
    Api: {
      type: 'AWS::ApiGateway::RestApi',
      renamed: {
        ...all('DefinitionBody DefinitionUri Cors Models GatewayResponses MergeDefinitions', 'Body'),
        ...onStage(
          'AWS::ApiGateway::Stage',
          'Variables MethodSettings TracingEnabled AccessLogSetting CacheClusterEnabled CacheClusterSize CanarySetting',
        ),
        PropagateTags: 'Tags',
        ...all('StageName Auth Domain OpenApiVersion', DECIDES),
      },
    },
    HttpApi: {
      type: 'AWS::ApiGatewayV2::Api',
      renamed: {
        ...all('DefinitionBody DefinitionUri', 'Body'),
        ...onStage('AWS::ApiGatewayV2::Stage', 'AccessLogSettings DefaultRouteSettings RouteSettings StageVariables'),
        PropagateTags: 'Tags',
        ...all('StageName Auth Domain', DECIDES),
      },
    },
    SimpleTable: { type: 'AWS::DynamoDB::Table', renamed: { PrimaryKey: 'KeySchema' } },
    LayerVersion: { type: 'AWS::Lambda::LayerVersion', renamed: { ContentUri: 'Content' } },
    Application: { type: 'AWS::CloudFormation::Stack', renamed: { Location: 'TemplateURL' } },
  }).map(([kind, translation]) => [`AWS::Serverless::${kind}`, translation]),
);
