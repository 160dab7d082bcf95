# Keys that the L1 classes don't know, functions and misfits, at each depth, in pairs of resources of one type.
Transform: AWS::Serverless-2016-10-31
Parameters:
  Until: {Type: String}
  Names: {Type: CommaDelimitedList}
Conditions:
  Live: !Equals [!Ref Until, never]
Resources:
  Logs:
    Type: AWS::S3::Bucket
    Properties:
      Novel: top
      BucketName: !Sub 'logs-${Until}'
      LifecycleConfiguration:
        Novel: {Deep: [1, !Ref Until]}
        Rules:
          - {Id: dated, Status: Enabled, ExpirationDate: !Ref Until}
          - {Status: Enabled, Novel: 1}
          - {Status: Enabled, Novel: 2}
          - Id: deep
            Status: !If [Live, Enabled, Disabled]
            Prefix: null
            AbortIncompleteMultipartUpload: {DaysAfterInitiation: '3', Novel: !Ref Until}
            Transitions:
              - {StorageClass: GLACIER, TransitionInDays: soon}
              - {StorageClass: GLACIER, TransitionInDays: !Ref Until, Other: [a]}
          - !If [Live, {Status: Enabled, Novel: 3}, !Ref AWS::NoValue]
  Files:
    Type: AWS::S3::Bucket
    Properties:
      BucketName: files
      LifecycleConfiguration:
        Rules:
          - {Id: plain, Status: Enabled, ExpirationInDays: '7'}
          - Id: optional
            Status: Enabled
            NoncurrentVersionExpiration: !If [Live, {NoncurrentDays: 1}, !Ref AWS::NoValue]
            Transitions: [{StorageClass: DEEP_ARCHIVE, Novel: 4}]
  First:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: x
      Layers: !Ref Names
      Environment: {Variables: {UNTIL: !Ref Until, ARN: !GetAtt Logs.Arn}}
      Policies:
        - KMSEncryptPolicy: {KeyId: !Ref Until}
        - S3ReadPolicy: {BucketName: !Ref Files, Novel: 5}
        - Statement: [{Effect: Allow, Action: 's3:*', Resource: !Sub '${Logs.Arn}/*'}]
          Id: written
      Events:
        Tick: {Type: Schedule, Properties: {Schedule: rate(1 day), RetryPolicy: {MaximumRetryAttempts: 1}}}
  Second:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: y
      Layers: [one, !Ref Until]
      Policies: [ReadOnlyAccess, {SSMParameterWithSlashPrefixReadPolicy: {ParameterName: /a}}]
      Events:
        Jobs: {Type: SQS, Properties: {Queue: !Ref Until, ScalingConfig: {MaximumConcurrency: 2}}}
