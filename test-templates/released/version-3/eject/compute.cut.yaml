# Every resource here but the last two becomes an L2, and between them they use each property that the rows know.
Parameters:
  Stage: {Type: String, Default: test}
  Boundary: {Type: String, Default: ''}
  Days: {Type: Number, Default: 7}
Conditions:
  IsLive: !Equals [!Ref Stage, live]
  HasBoundary: !Not [!Equals [!Ref Boundary, '']]
Resources:
  WorkerRole: { Type: "Ejected::AWS::IAM::Role", Construct: "Workers" }
  BoxRole:
    Type: AWS::IAM::Role
    DeletionPolicy: Retain
    Properties:
      RoleName: !Sub box-${Stage}
      Path: /boxes/
      MaxSessionDuration: 7200
      AssumeRolePolicyDocument:
        Statement:
          - {Effect: Allow, Principal: {Service: [ec2.amazonaws.com, ssm.amazonaws.com]}, Action: [sts:AssumeRole]}
          - Effect: Allow
            Principal: {AWS: '111111111111'}
            Action: [sts:TagSession, sts:AssumeRole]
            Condition: {StringEquals: {sts:ExternalId: shop}}
          - Effect: Allow
            Principal: {Federated: cognito-identity.amazonaws.com}
            Action: sts:AssumeRoleWithWebIdentity
            Condition: {StringEquals: {cognito-identity.amazonaws.com:aud: pool}}
          - {Sid: NoRoot, Effect: Deny, Principal: {AWS: '222222222222'}, Action: sts:AssumeRole}
      Tags: [{Key: team, Value: boxes}]
  Profile:
    Type: AWS::IAM::InstanceProfile
    Properties: {InstanceProfileName: box, Path: /, Roles: [!Ref BoxRole]}
  Shared:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument: {Version: '2012-10-17', Statement: [{Effect: Allow, Action: sqs:ListQueues, Resource: '*'}]}
  People:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      ManagedPolicyName: people
      Description: For people
      Path: /people/
      Users: [builder]
      Groups: [!Ref Admins]
      PolicyDocument: {Version: '2012-10-17', Statement: {Effect: Allow, Action: s3:ListAllMyBuckets, Resource: '*'}}
  LiveRights:
    Type: AWS::IAM::Policy
    Condition: IsLive
    Properties:
      PolicyName: live
      Roles: [!Ref BoxRole, legacy]
      PolicyDocument: {Version: '2012-10-17', Statement: [{Effect: Allow, Action: sns:Publish, Resource: !Ref Alerts}]}
  Worker: { Type: "Ejected::AWS::Lambda::Function", Construct: "Workers" }
  Cleaner:
    Type: AWS::Lambda::Function
    Properties:
      Runtime: python3.12
      Handler: main.run
      Role: !GetAtt WorkerRole.Arn
      Code: {S3Bucket: builds, S3Key: cleaner.zip, S3ObjectVersion: '4'}
  Logs: { Type: "Ejected::AWS::Logs::LogGroup", Construct: "Workers" }
  Audit: {Type: AWS::Logs::LogGroup, DeletionPolicy: Retain, UpdateReplacePolicy: Retain}
  Debug: {Type: AWS::Logs::LogGroup, Properties: {RetentionInDays: !Ref Days}}
  Errors:
    Type: AWS::Logs::MetricFilter
    Properties:
      FilterName: errors
      LogGroupName: !Ref Logs
      FilterPattern: '{ $.level = "error" }'
      MetricTransformations: [{MetricNamespace: Shop, MetricName: Errors, MetricValue: '1', DefaultValue: 0, Unit: Count}]
  Alerts: {Type: AWS::SNS::Topic}
  Failing:
    Type: AWS::CloudWatch::Alarm
    Condition: IsLive
    Properties:
      AlarmName: failing
      AlarmDescription: The worker fails
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref Worker}]
      Statistic: Sum
      Unit: Count
      Period: 300
      ComparisonOperator: GreaterThanThreshold
      Threshold: !Ref Days
      EvaluationPeriods: 3
      DatapointsToAlarm: 2
      TreatMissingData: notBreaching
      ActionsEnabled: true
      AlarmActions: [!Ref Alerts, !ImportValue pager]
      OKActions: [!Ref Alerts]
      InsufficientDataActions: [!Ref Alerts]
  Slow:
    Type: AWS::CloudWatch::Alarm
    Properties:
      Namespace: AWS/Lambda
      MetricName: Duration
      ExtendedStatistic: p99
      EvaluateLowSampleCountPercentile: ignore
      Period: 60
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1.5
      EvaluationPeriods: 1
  Tagged:
    Type: AWS::Config::ConfigRule
    Properties:
      ConfigRuleName: tagged
      Description: All has a team
      Source: {Owner: AWS, SourceIdentifier: REQUIRED_TAGS}
      InputParameters: {tag1Key: team}
      MaximumExecutionFrequency: One_Hour
      Scope: {ComplianceResourceTypes: [AWS::S3::Bucket, AWS::Next::Thing]}
  Admins: {Type: AWS::IAM::Group}
  Key: {Type: AWS::KMS::Key}
