Description: One of each thing that makes SAM generate a resource
Transform: AWS::Serverless-2016-10-31
Globals:
  Function: {Runtime: python3.13, Handler: index.run}
Resources:
  Jobs: {Type: 'AWS::SQS::Queue'}
  News: {Type: 'AWS::SNS::Topic'}
  Files: {Type: 'AWS::S3::Bucket'}
  Users: {Type: 'AWS::Cognito::UserPool'}
  Items: {Type: 'AWS::Serverless::SimpleTable'}
  Shared:
    Type: AWS::Serverless::LayerVersion
    Properties: {ContentUri: 's3://example-bucket/layer.zip'}
  Guard:
    Type: AWS::Serverless::Function
    Properties: {InlineCode: pass}
  Worker:
    Type: AWS::Serverless::Function
    Connectors:
      ToItems:
        Properties: {Destination: {Id: Items}, Permissions: [Read]}
    Properties:
      InlineCode: pass
      Layers: [!Ref Shared]
      AutoPublishAlias: blue-green_1
      DeploymentPreference: {Type: AllAtOnce}
      FunctionUrlConfig: {AuthType: NONE}
      EventInvokeConfig:
        DestinationConfig:
          OnSuccess: {Type: SNS}
          OnFailure: {Type: SQS}
      Events:
        Implicit: {Type: Api, Properties: {Path: /a, Method: get}}
        ImplicitHttp: {Type: HttpApi}
        Rest: {Type: Api, Properties: {Path: /b, Method: get, RestApiId: Front}}
        Http: {Type: HttpApi, Properties: {Path: /c, Method: get, ApiId: !Ref Side}}
        Queued: {Type: SQS, Properties: {Queue: !GetAtt Jobs.Arn}}
        Fanned: {Type: SNS, Properties: {Topic: !Ref News, SqsSubscription: true}}
        Told: {Type: SNS, Properties: {Topic: !Ref News}}
        Stored: {Type: S3, Properties: {Bucket: !Ref Files, Events: 's3:ObjectCreated:*'}}
        SignUp: {Type: Cognito, Properties: {UserPool: !Ref Users, Trigger: PreSignUp}}
        Nightly: {Type: Schedule, Properties: {Schedule: rate(1 day), DeadLetterConfig: {Type: SQS}}}
        Hourly: {Type: ScheduleV2, Properties: {ScheduleExpression: rate(1 hour), DeadLetterConfig: {Type: SQS}}}
        Matched: {Type: EventBridgeRule, Properties: {Pattern: {source: [shop]}}}
        Logged: {Type: CloudWatchLogs, Properties: {LogGroupName: shop, FilterPattern: error}}
  Front:
    Type: AWS::Serverless::Api
    Properties:
      StageName: v-1
      Auth:
        Authorizers:
          Token: {FunctionArn: !GetAtt Guard.Arn}
        UsagePlan: {CreateUsagePlan: PER_API}
      Domain:
        DomainName: shop.example
        CertificateArn: certificate
        BasePath: [/one, /two]
        Route53: {HostedZoneId: zone}
  Side:
    Type: AWS::Serverless::HttpApi
    Properties:
      StageName: main
      Auth:
        Authorizers:
          Simple: {FunctionArn: !GetAtt Guard.Arn, AuthorizerPayloadFormatVersion: '2.0', EnableFunctionDefaultPermissions: true}
      Domain: {DomainName: side.example, CertificateArn: certificate}
  Chat:
    Type: AWS::Serverless::WebSocketApi
    Properties:
      RouteSelectionExpression: $request.body.action
      Auth: {AuthType: CUSTOM, AuthArn: !GetAtt Guard.Arn}
      Routes:
        $connect: {FunctionArn: !GetAtt Guard.Arn}
        sendMessage: {FunctionArn: !GetAtt Guard.Arn}
  Flow:
    Type: AWS::Serverless::StateMachine
    Properties:
      Definition: {StartAt: Done, States: {Done: {Type: Succeed}}}
      Policies: [AWSXrayWriteOnlyAccess]
      AutoPublishAlias: live
      Events:
        Daily: {Type: Schedule, Properties: {Schedule: rate(1 day)}}
        Start: {Type: Api, Properties: {Path: /start, Method: post}}
  Link:
    Type: AWS::Serverless::Connector
    Properties:
      Source: {Id: News}
      Destination: [{Id: Jobs}, {Id: Guard}]
      Permissions: [Write]
  Graph:
    Type: AWS::Serverless::GraphQLApi
    Properties:
      SchemaInline: 'type Query { item: String }'
      Auth:
        Type: AWS_LAMBDA
        LambdaAuthorizer: {AuthorizerUri: !GetAtt Guard.Arn}
        Additional: [{Type: API_KEY}]
      ApiKeys: {Public: {Description: Open to all}}
      Cache: {ApiCachingBehavior: FULL_REQUEST_CACHING, Ttl: 60, Type: SMALL}
      DomainName: {DomainName: graph.example, CertificateArn: certificate}
      DataSources:
        DynamoDb:
          Store: {TableName: !Ref Items, TableArn: !GetAtt Items.Arn}
        Lambda:
          Call: {FunctionArn: !GetAtt Guard.Arn}
      Functions:
        load: {Runtime: {Name: APPSYNC_JS, Version: 1.0.0}, DataSource: Store, InlineCode: code}
        shape: {Runtime: {Name: APPSYNC_JS, Version: 1.0.0}, DataSource: NONE, InlineCode: code}
      Resolvers:
        Query:
          item: {Runtime: {Name: APPSYNC_JS, Version: 1.0.0}, Pipeline: [load, shape]}
