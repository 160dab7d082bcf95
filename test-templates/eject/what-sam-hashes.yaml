# SAM makes logical IDs from these as they are written, so no spelling may change.
Transform: AWS::Serverless-2016-10-31
Resources:
  Files: {Type: AWS::S3::Bucket}
  Layer:
    Type: AWS::Serverless::LayerVersion
    DependsOn: Files
    Properties:
      ContentUri: {Bucket: !Ref Files, Key: !Select ['0', !GetAZs ''], Version: 5}
      Description: {Fn::GetAtt: Files.Arn}
  Worker:
    Type: AWS::Serverless::Function
    Properties: {InlineCode: x, Runtime: python3.13, Handler: a.b, AutoPublishAlias: live, Timeout: '5', Layers: [!Ref Layer]}
  After:
    Type: AWS::SQS::Queue
    DependsOn: [WorkerRole, Files]
    Properties: {QueueName: !Sub '${Worker.Alias}-${WorkerRole.Arn}'}
