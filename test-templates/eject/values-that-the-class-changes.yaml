# The class would drop, merge or respell each of these, or has no field that takes it.
Transform: AWS::LanguageExtensions
Parameters:
  Wait: {Type: String}
Conditions:
  Live: !Equals [!Ref Wait, 'true']
Resources:
  Twice:
    Type: AWS::SQS::Queue
    Properties:
      Tags: [{Key: a, Value: '1'}, {Key: a, Value: '2'}]
      DelaySeconds: '05'
      Queuename: miscased
      RedrivePolicy: '{"maxReceiveCount": 3}'
      VisibilityTimeout: !Length [a, b]
      KmsMasterKeyId: null
  Chosen:
    Type: AWS::SQS::Queue
    Properties:
      Tags: [!If [Live, {Key: a, Value: b}, !Ref AWS::NoValue]]
      RedriveAllowPolicy: !ToJsonString {b: !Ref Wait, a: {Fn::Length: !Split [',', !Ref Wait]}}
  Emptied:
    Type: AWS::S3::Bucket
    Properties: {NextYears: {Setting: {}}, dotted.key: 1}
  Fleet:
    Type: AWS::AutoScaling::AutoScalingGroup
    UpdatePolicy:
      AutoScalingRollingUpdate:
        WaitOnResourceSignals: !Ref Wait
        PauseTime: !Sub ['PT${minutes}M', {minutes: !Ref Wait}]
    Properties:
      MinSize: 1
      MaxSize: 1
      Tags: [{Key: a, Value: b, PropagateAtLaunch: !Ref Wait}]
  Launch:
    Type: AWS::AutoScaling::LaunchConfiguration
    Properties: {ImageId: a, InstanceType: b, AssociatePublicIpAddress: 'True'}
  Lacking: {Type: AWS::IAM::Role}
  Whole:
    Type: AWS::S3::Bucket
    Properties: !If [Live, {BucketName: a}, !Ref AWS::NoValue]
