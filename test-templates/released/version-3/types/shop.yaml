AWSTemplateFormatVersion: 2010-09-09
Description: Orders, receipts and alerts for a small shop

Metadata:
  AWS::CloudFormation::Interface:
    ParameterGroups:
      - Label: {default: Deployment}
        Parameters: [Stage, RetentionDays]
    ParameterLabels:
      Stage: {default: Which stage is this?}

Parameters:
  Stage:
    Type: String
    Description: The stage that this stack serves
    Default: test
    AllowedValues: [test, live]
  RetentionDays:
    Type: Number
    Description: How long receipts are kept
    Default: '365'
    MinValue: 30

Mappings:
  Stages:
    test: {Timeout: 30}
    live: {Timeout: 120}

Conditions:
  IsLive: !Equals [!Ref Stage, live]

Resources:
  Bucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketName: !Sub shop-receipts-${Stage}
      VersioningConfiguration:
        Status: Enabled
      LifecycleConfiguration:
        Rules:
          - Id: expire
            Status: Enabled
            ExpirationInDays: !Ref RetentionDays
      Tags:
        - {Key: team, Value: checkout}
        - {Key: app, Value: shop}

  Orders:
    Type: AWS::SQS::Queue
    Properties:
      DelaySeconds: '5'
      VisibilityTimeout: !FindInMap [Stages, !Ref Stage, Timeout]
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt FailedOrders.Arn
        maxReceiveCount: 3

  FailedOrders:
    Type: AWS::SQS::Queue
    Properties:
      MessageRetentionPeriod: 1209600

  WorkerRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: 2012-10-17
        Statement:
          - Effect: Allow
            Principal: {Service: lambda.amazonaws.com}
            Action: sts:AssumeRole
      Policies:
        - PolicyName: orders
          PolicyDocument:
            Version: 2012-10-17
            Statement:
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage]
                Resource: !GetAtt Orders.Arn

  Alerts:
    Type: AWS::SNS::Topic
    Condition: IsLive
    DependsOn: FailedOrders

Outputs:
  BucketName:
    Description: Where receipts are kept
    Value: !Ref Bucket
    Export:
      Name: !Sub ${AWS::StackName}-receipts
  OrdersUrl:
    Value: !Ref Orders
