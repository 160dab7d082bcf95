Description: References to what SAM generates, in the ways that the translator accepts
Transform: AWS::Serverless-2016-10-31
Globals:
  Function: {Runtime: python3.13, Handler: index.run}
  NetworkConnector: {OperatorRole: 'arn:aws:iam::111111111111:role/operator'}
Resources:
  Jobs: {Type: 'AWS::SQS::Queue'}
  News:
    Type: AWS::SNS::Topic
    Connectors:
      ToJobs:
        Properties: {Destination: {Id: Jobs}, Permissions: [Write]}
  Worker:
    Type: AWS::Serverless::Function
    Connectors:
      Send:
        Properties: {Destination: {Id: Jobs}, Permissions: [Write]}
    Properties:
      InlineCode: pass
      AutoPublishAlias: live
      AutoPublishCodeSha256: ReleaseTwelve
      Events:
        Nightly:
          Type: Schedule
          Properties: {Schedule: rate(1 day), DeadLetterConfig: {Type: SQS, QueueLogicalId: MissedNights}}
        Hourly:
          Type: ScheduleV2
          Properties: {ScheduleExpression: rate(1 hour), DeadLetterConfig: {Type: SQS, QueueLogicalId: WorkerHourlyQueue}}
        Told:
          Type: SNS
          Properties:
            Topic: !Ref News
            SqsSubscription: {QueueArn: !GetAtt Jobs.Arn, QueueUrl: !Ref Jobs, QueuePolicyLogicalId: JobsAccess}
  Flow:
    Type: AWS::Serverless::StateMachine
    Properties:
      Definition: {StartAt: Done, States: {Done: {Type: Succeed}}}
      Policies: [AWSXrayWriteOnlyAccess]
      Events:
        Matched:
          Type: EventBridgeRule
          Properties: {Pattern: {source: [shop]}, DeadLetterConfig: {Type: SQS, QueueLogicalId: MissedEvents}}
  Site:
    Type: AWS::Serverless::WebFunction
    Properties:
      Runtime: nodejs24.x
      AuthType: ApplicationManaged
      CodeUri: {Bucket: example-bucket, Key: site.zip}
      EnvironmentVariables: {SETTINGS: !Ref Settings}
  Settings:
    Type: AWS::SSM::Parameter
    Properties: {Type: String, Value: !Ref Site}
  Net:
    Type: AWS::Serverless::NetworkConnector
    IgnoreGlobals: [OperatorRole]
    Properties:
      VpcConfig: {SubnetIds: [subnet-1], SecurityGroupIds: [sg-1], NetworkProtocol: IPv4}
  Machine:
    Type: AWS::Serverless::MicrovmImage
    Properties: {Name: machine, CodeUri: 's3://example-bucket/machine.zip', BaseImageArn: base, BaseImageVersion: '1'}
  Capacity:
    Type: AWS::Serverless::CapacityProvider
    Properties:
      VpcConfig: {SubnetIds: [subnet-1], SecurityGroupIds: [sg-1]}
  Child:
    Type: AWS::Serverless::Application
    Properties: {Location: 'https://example.com/child.yaml', NotificationARNs: [!Ref News]}
  User:
    Type: Custom::User
    DependsOn: [WorkerSend, NewsToJobs, JobsAccess, WorkerVersionReleaseTwe]
    Properties:
      Chosen: [!Ref MissedNights, !Ref WorkerHourlyQueue, !GetAtt MissedEvents.Arn]
      Generated: [!Ref SiteRole, !Ref SiteRevision, !Ref SiteEndpoint, !Ref NetOperatorRole, !Ref MachineBuildRole, !Ref CapacityOperatorRole]
      Versions:
        - !GetAtt Worker.Version.Version
        - !GetAtt [Worker.Version, Version]
        - !GetAtt [Worker, Version.Version]
        - !GetAtt [Worker, Version, Version]
        - !Sub '${Worker.Version.Version}'
