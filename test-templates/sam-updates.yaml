# Has each property that the rows in lib/template/sam/ know of.
Transform: AWS::Serverless-2016-10-31
Globals:
  Function: {Runtime: nodejs22.x, Handler: index.run, Timeout: 5, RolePath: /jobs/}
  Api: {TracingEnabled: true}
Resources:
  Files: {Type: AWS::S3::Bucket}
  Published:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: published
      CodeUri: s3://code/a.zip
      MemorySize: 128
      Policies: [arn:aws:iam::aws:policy/ReadOnlyAccess]
      AssumeRolePolicyDocument: {Statement: [{Effect: Allow, Action: sts:AssumeRole, Principal: {Service: lambda.amazonaws.com}}]}
      PermissionsBoundary: arn:aws:iam::111111111111:policy/limit
      RolePath: /published/
      Tags: {team: shop}
      PropagateTags: true
      Tracing: Active
      DeadLetterQueue: {Type: SQS, TargetArn: arn:aws:sqs:us-east-1:111111111111:dead}
      AutoPublishAlias: live
      AutoPublishAliasAllProperties: true
      AutoPublishCodeSha256: abc
      VersionDescription: first
      VersionDeletionPolicy: Retain
      SourceKMSKeyArn: arn:aws:kms:::a
      ProvisionedConcurrencyConfig: {ProvisionedConcurrentExecutions: 1}
      DeploymentPreference: {Type: AllAtOnce, Enabled: true, Alarms: [errors], Hooks: {PreTraffic: check}}
      FunctionUrlConfig: {AuthType: NONE, InvokeMode: BUFFERED, Cors: {MaxAge: 5}}
      EventInvokeConfig: {MaximumRetryAttempts: 1, DestinationConfig: {OnFailure: {Type: SQS}}}
      Events:
        Jobs: {Type: SQS, Properties: {Queue: arn:aws:sqs:us-east-1:111111111111:jobs, BatchSize: 5, Enabled: true}}
  Aliased:
    Type: AWS::Serverless::Function
    Properties: {InlineCode: x, MemorySize: 128, Environment: {Variables: {A: b}}, AutoPublishAlias: live, VersionDescription: first}
  Polling:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: x
      Role: arn:aws:iam::111111111111:role/polling
      Events:
        Records:
          Type: Kinesis
          Properties: {Stream: arn:aws:kinesis:::a, StartingPosition: LATEST, DestinationConfig: {OnFailure: {Destination: arn:aws:sqs:::a}}}
        Rows: {Type: DynamoDB, Properties: {Stream: arn:aws:dynamodb:::a, StartingPosition: LATEST}}
        Managed: {Type: MSK, Properties: {Stream: arn:aws:kafka:::a, StartingPosition: LATEST, Topics: [a], ConsumerGroupId: a}}
        Broker:
          Type: MQ
          Properties: {Broker: arn:aws:mq:::a, Queues: [a], SourceAccessConfigurations: [{Type: BASIC_AUTH, URI: arn:aws:secretsmanager:::a}]}
        Documents:
          Type: DocumentDB
          Properties:
            Cluster: arn:aws:rds:::a
            DatabaseName: a
            CollectionName: a
            FullDocument: Default
            StartingPosition: LATEST
            SourceAccessConfigurations: [{Type: BASIC_AUTH, URI: arn:aws:secretsmanager:::a}]
        Own:
          Type: SelfManagedKafka
          Properties:
            KafkaBootstrapServers: ['a:9092']
            Topics: [a]
            SourceAccessConfigurations: [{Type: SASL_SCRAM_512_AUTH, URI: arn:aws:secretsmanager:::a}]
  Pushed:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: x
      Events:
        Daily: {Type: Schedule, Properties: {Schedule: rate(1 day), Name: daily, Enabled: true, Input: '{}', RetryPolicy: {MaximumRetryAttempts: 1}}}
        Hourly: {Type: ScheduleV2, Properties: {ScheduleExpression: rate(1 hour), Name: hourly, Input: '{}', RetryPolicy: {MaximumRetryAttempts: 1}}}
        Orders:
          Type: EventBridgeRule
          Properties: {Pattern: {source: [shop]}, RuleName: orders, EventBusName: shop, Target: {Id: a}, InputTransformer: {InputTemplate: a}}
        Older: {Type: CloudWatchEvent, Properties: {Pattern: {source: [shop]}, InputPath: $.detail}}
        Lines: {Type: CloudWatchLogs, Properties: {LogGroupName: a, FilterPattern: a}}
        News: {Type: SNS, Properties: {Topic: arn:aws:sns:::news, FilterPolicy: {kind: [a]}}}
        Uploads: {Type: S3, Properties: {Bucket: !Ref Files, Events: s3:ObjectCreated:*, Filter: {S3Key: {Rules: [{Name: prefix, Value: in}]}}}}
        Implicit: {Type: Api, Properties: {Path: /a, Method: get}}
        Rest:
          Type: Api
          Properties:
            Path: /b
            Method: get
            RestApiId: !Ref Rest
            Auth: {ApiKeyRequired: true}
            RequestModel: {Model: Order, Required: true}
            RequestParameters: [method.request.header.A]
        Http:
          Type: HttpApi
          Properties: {Path: /c, Method: get, ApiId: !Ref Http, TimeoutInMillis: 100, PayloadFormatVersion: '2.0', RouteSettings: {ThrottlingBurstLimit: 1}}
  Image:
    Type: AWS::Serverless::Function
    IgnoreGlobals: '*'
    Properties: {PackageType: Image, ImageUri: 111111111111.dkr.ecr.us-east-1.amazonaws.com/a:1}
  Rest:
    Type: AWS::Serverless::Api
    Properties:
      Name: rest
      StageName: live
      OpenApiVersion: 3.0.1
      Policy: {Version: a}
      MinimumCompressionSize: 1
      BinaryMediaTypes: [image~1png]
      DisableExecuteApiEndpoint: true
      Cors: "'*'"
      Models: {Order: {type: object, properties: {id: {type: string}}}}
      GatewayResponses: {UNAUTHORIZED: {StatusCode: 401}}
      Variables: {a: b}
      MethodSettings: [{HttpMethod: '*', ResourcePath: /*}]
      TracingEnabled: false
      AccessLogSetting: {Format: a}
      CacheClusterEnabled: true
      CacheClusterSize: '0.5'
      CanarySetting: {PercentTraffic: 1}
      EndpointConfiguration: {Type: REGIONAL}
      Tags: {team: shop}
      PropagateTags: true
      Auth:
        UsagePlan: {CreateUsagePlan: PER_API, Description: a}
        ApiKeyRequired: true
        Authorizers: {Own: {FunctionArn: !GetAtt Polling.Arn, DisableFunctionDefaultPermissions: false, Identity: {Header: A}}}
      Domain:
        DomainName: rest.example.com
        CertificateArn: arn:aws:acm:::a
        EndpointConfiguration: REGIONAL
        SecurityPolicy: TLS_1_2
        BasePath: a-b
        NormalizeBasePath: true
        Route53: {HostedZoneId: Z1, IpV6: true, SeparateRecordSetGroup: false}
  Described:
    Type: AWS::Serverless::Api
    Properties: {StageName: live, MergeDefinitions: false, DefinitionBody: {openapi: 3.0.1, info: {title: a}, paths: {}}}
  Stored: {Type: AWS::Serverless::Api, Properties: {StageName: live, DefinitionUri: s3://code/api.yaml}}
  Staged:
    Type: AWS::Serverless::Api
    Properties: {StageName: !Ref AWS::Region, DefinitionUri: s3://code/api.yaml, Domain: {DomainName: !Ref AWS::Region, CertificateArn: a, Route53: {HostedZoneName: a.}}}
  Http:
    Type: AWS::Serverless::HttpApi
    Properties:
      StageName: live
      CorsConfiguration: {AllowOrigins: [a]}
      AccessLogSettings: {Format: a}
      DefaultRouteSettings: {ThrottlingBurstLimit: 1}
      RouteSettings: {GET /c: {ThrottlingRateLimit: 1}}
      StageVariables: {a: b}
      Tags: {team: shop}
      PropagateTags: true
      Auth:
        EnableIamAuthorizer: true
        Authorizers: {Own: {FunctionArn: !GetAtt Polling.Arn, EnableFunctionDefaultPermissions: true, AuthorizerPayloadFormatVersion: 2.0}}
      Domain: {DomainName: http.example.com, CertificateArn: arn:aws:acm:::a, SecurityPolicy: TLS_1_2, BasePath: a, Route53: {HostedZoneId: Z2, IpV6: true, SeparateRecordSetGroup: false}}
  HttpDescribed: {Type: AWS::Serverless::HttpApi, Properties: {DefinitionBody: {openapi: 3.0.1, info: {title: a}, paths: {}}, Domain: {DomainName: b.example.com, CertificateArn: a, Route53: {HostedZoneName: b.}}}}
  HttpStored: {Type: AWS::Serverless::HttpApi, Properties: {DefinitionUri: s3://code/api.yaml}}
  Flow:
    Type: AWS::Serverless::StateMachine
    Properties:
      Name: flow
      Type: STANDARD
      DefinitionUri: s3://code/flow.json
      DefinitionSubstitutions: {a: b}
      Policies: [arn:aws:iam::aws:policy/ReadOnlyAccess]
      PermissionsBoundary: arn:aws:iam::111111111111:policy/limit
      RolePath: /flow/
      Tags: {team: shop}
      PropagateTags: true
      Logging: {Level: 'OFF'}
      Tracing: {Enabled: true}
      AutoPublishAlias: live
      Events:
        Daily: {Type: Schedule, Properties: {Schedule: rate(1 day)}}
        Hourly: {Type: ScheduleV2, Properties: {ScheduleExpression: rate(1 hour)}}
        Orders: {Type: EventBridgeRule, Properties: {Pattern: {source: [shop]}}}
        Older: {Type: CloudWatchEvent, Properties: {Pattern: {source: [shop]}}}
  Inline:
    Type: AWS::Serverless::StateMachine
    Properties: {Role: arn:aws:iam::111111111111:role/flow, Definition: {StartAt: A, States: {A: {Type: Succeed}}}}
  Table:
    Type: AWS::Serverless::SimpleTable
    Properties: {TableName: table, PrimaryKey: {Name: id, Type: String}, SSESpecification: {SSEEnabled: true}, Tags: {team: shop}}
  Layer: {Type: AWS::Serverless::LayerVersion, Properties: {ContentUri: s3://code/layer.zip, Description: a, RetentionPolicy: Retain}}
  Plain: {Type: AWS::Serverless::LayerVersion, Properties: {ContentUri: s3://code/layer.zip}}
  Graph:
    Type: AWS::Serverless::GraphQLApi
    Properties: {Name: a, Auth: {Type: API_KEY}, SchemaInline: a, ApiKeys: {Own: {ExpiresOn: 1, Description: a}}}
  StoredGraph: {Type: AWS::Serverless::GraphQLApi, Properties: {Auth: {Type: AWS_IAM}, SchemaUri: s3://code/schema}}
  Capacity:
    Type: AWS::Serverless::CapacityProvider
    Properties: {VpcConfig: {SubnetIds: [a], SecurityGroupIds: [a]}, ScalingConfig: {MaxVCpuCount: 20}, Tags: {team: shop}}
  Child:
    Type: AWS::Serverless::Application
    Properties: {Location: https://bucket.example/child.yaml, Parameters: {A: b}, TimeoutInMinutes: 5}
