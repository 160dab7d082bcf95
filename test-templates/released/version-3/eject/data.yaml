# Every resource here becomes an L2, and between them they use each property that the rows know.
Parameters:
  Stage: {Type: String, Default: test}
  Days: {Type: Number, Default: 7}
Resources:
  # Where receipts are kept
  Receipts:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketName: !Sub receipts-${Stage}
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - {ServerSideEncryptionByDefault: {SSEAlgorithm: AES256}, BucketKeyEnabled: true}
      PublicAccessBlockConfiguration:
        {BlockPublicAcls: true, BlockPublicPolicy: true, IgnorePublicAcls: true, RestrictPublicBuckets: 'true'}
      OwnershipControls: {Rules: [{ObjectOwnership: BucketOwnerEnforced}]}
      VersioningConfiguration: {Status: Enabled}
      ObjectLockEnabled: true
      ObjectLockConfiguration: {ObjectLockEnabled: Enabled, Rule: {DefaultRetention: {Mode: GOVERNANCE, Days: 30}}}
      LifecycleConfiguration:
        Rules:
          # The auditors ask for this
          - Id: archive
            Status: Enabled
            Prefix: old/
            ExpirationInDays: !Ref Days
            Transitions: [{StorageClass: GLACIER, TransitionInDays: 90}]
          - Status: Disabled
            ExpiredObjectDeleteMarker: true
            NoncurrentVersionExpiration: {NoncurrentDays: 3, NewerNoncurrentVersions: 2}
            AbortIncompleteMultipartUpload: {DaysAfterInitiation: 1}
      Tags: [{Key: team, Value: checkout}, {Key: stage, Value: !Ref Stage}]
  ReceiptsPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Receipts
      PolicyDocument:
        Version: '2012-10-17'
        Statement:
          - Sid: OnlyTls
            Effect: Deny
            Principal: '*'
            Action: s3:*
            Resource: [!GetAtt Receipts.Arn, !Sub '${Receipts.Arn}/*']
            Condition: {Bool: {aws:SecureTransport: false}}
  Site:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    Properties:
      BucketName: shop-site
      AccessControl: Private
      BucketEncryption: {ServerSideEncryptionConfiguration: [{ServerSideEncryptionByDefault: {SSEAlgorithm: aws:kms}}]}
      PublicAccessBlockConfiguration:
        {BlockPublicAcls: true, BlockPublicPolicy: false, IgnorePublicAcls: true, RestrictPublicBuckets: false}
      WebsiteConfiguration: {IndexDocument: index.html, ErrorDocument: error.html}
      CorsConfiguration:
        CorsRules:
          - {Id: all, AllowedMethods: [GET], AllowedOrigins: ['*'], AllowedHeaders: [a], ExposedHeaders: [b], MaxAge: 60}
  SitePolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: shop-site
      PolicyDocument:
        Statement:
          - {Effect: Allow, Principal: {AWS: '*'}, Action: s3:GetObject, Resource: 'arn:aws:s3:::shop-site/*'}
          - {Effect: Deny, NotPrincipal: {CanonicalUser: abc}, NotAction: s3:Get*, NotResource: 'arn:aws:s3:::shop-site'}
  Vault:
    Type: AWS::S3::Bucket
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: aws:kms
              KMSMasterKeyID: !Sub arn:${AWS::Partition}:kms:${AWS::Region}:${AWS::AccountId}:key/shared-key
  Orders:
    Type: AWS::SQS::Queue
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      VisibilityTimeout: 120
      RedrivePolicy: {deadLetterTargetArn: !GetAtt FailedOrders.Arn, maxReceiveCount: 3}
  FailedOrders:
    Type: AWS::SQS::Queue
    Metadata: {Owner: checkout}
    Properties:
      MessageRetentionPeriod: 1209600
      DelaySeconds: '0'
      ReceiveMessageWaitTimeSeconds: 20
      MaximumMessageSize: 2048
      SqsManagedSseEnabled: true
      RedriveAllowPolicy: {redrivePermission: byQueue, sourceQueueArns: ['arn:aws:sqs:eu-west-1:111111111111:legacy']}
  OrdersPolicy:
    Type: AWS::SQS::QueuePolicy
    Properties:
      Queues: [!Ref Orders]
      PolicyDocument:
        Version: '2012-10-17'
        Statement:
          - Effect: Allow
            Principal: {Service: sns.amazonaws.com}
            Action: sqs:SendMessage
            Resource: !GetAtt Orders.Arn
            Condition: {ArnEquals: {aws:SourceArn: !Ref Placed}}
  Payments:
    Type: AWS::SQS::Queue
    Properties:
      QueueName: payments.fifo
      FifoQueue: true
      ContentBasedDeduplication: true
      DeduplicationScope: messageGroup
      FifoThroughputLimit: perMessageGroupId
      KmsMasterKeyId: alias/aws/sqs
      KmsDataKeyReusePeriodSeconds: 3600
  Refunds:
    Type: AWS::SQS::Queue
    Properties:
      KmsMasterKeyId: !Sub arn:${AWS::Partition}:kms:${AWS::Region}:${AWS::AccountId}:key/shared-key
  Placed:
    Type: AWS::SNS::Topic
    Properties: {DisplayName: Placed orders, SignatureVersion: '2', TracingConfig: Active}
  PlacedPolicy:
    Type: AWS::SNS::TopicPolicy
    Properties:
      Topics: [!Ref Placed]
      PolicyDocument:
        Version: '2012-10-17'
        Statement:
          - {Sid: Events, Effect: Allow, Principal: {Service: events.amazonaws.com}, Action: sns:Publish, Resource: !Ref Placed}
  Paid:
    Type: AWS::SNS::Topic
    Properties:
      TopicName: paid.fifo
      FifoTopic: true
      ContentBasedDeduplication: true
      KmsMasterKeyId: arn:aws:kms:eu-west-1:111111111111:key/1234
  ToOrders:
    Type: AWS::SNS::Subscription
    DependsOn: OrdersPolicy
    Properties: {TopicArn: !Ref Placed, Protocol: sqs, Endpoint: !GetAtt Orders.Arn, RawMessageDelivery: true, Region: eu-west-1}
  Bus:
    Type: AWS::Events::EventBus
    Properties: {Name: !Sub 'shop-${Stage}', Description: All events, DeadLetterConfig: {Arn: !GetAtt FailedOrders.Arn}}
  Carts:
    Type: AWS::DynamoDB::Table
    Properties:
      TableName: carts
      AttributeDefinitions:
        - {AttributeName: user, AttributeType: S}
        - {AttributeName: time, AttributeType: N}
        - {AttributeName: item, AttributeType: S}
        - {AttributeName: price, AttributeType: N}
      KeySchema: [{AttributeName: user, KeyType: HASH}, {AttributeName: time, KeyType: RANGE}]
      ProvisionedThroughput: {ReadCapacityUnits: 2, WriteCapacityUnits: '1'}
      GlobalSecondaryIndexes:
        - IndexName: byItem
          KeySchema: [{AttributeName: item, KeyType: HASH}]
          Projection: {ProjectionType: INCLUDE, NonKeyAttributes: [price]}
          ProvisionedThroughput: {ReadCapacityUnits: 1, WriteCapacityUnits: 1}
      LocalSecondaryIndexes:
        - IndexName: byPrice
          KeySchema: [{AttributeName: user, KeyType: HASH}, {AttributeName: price, KeyType: RANGE}]
          Projection: {ProjectionType: ALL}
  Sessions:
    Type: AWS::DynamoDB::Table
    Properties:
      AttributeDefinitions: [{AttributeName: id, AttributeType: S}]
      KeySchema: [{AttributeName: id, KeyType: HASH}]
      BillingMode: PAY_PER_REQUEST
      TableClass: STANDARD_INFREQUENT_ACCESS
      StreamSpecification: {StreamViewType: NEW_IMAGE}
      TimeToLiveSpecification: {AttributeName: expires, Enabled: true}
      SSESpecification: {SSEEnabled: true}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true, RecoveryPeriodInDays: 7}
      DeletionProtectionEnabled: true
  Password:
    Type: AWS::SecretsManager::Secret
    Properties:
      Name: !Sub ${Stage}/password
      Description: For the database
      GenerateSecretString:
        SecretStringTemplate: '{"user": "shop"}'
        GenerateStringKey: password
        PasswordLength: 20
        ExcludeCharacters: '"@/\'
        ExcludeLowercase: false
        ExcludeUppercase: false
        ExcludeNumbers: false
        ExcludePunctuation: true
        IncludeSpace: false
        RequireEachIncludedType: true
  PasswordPolicy:
    Type: AWS::SecretsManager::ResourcePolicy
    Properties:
      SecretId: !Ref Password
      ResourcePolicy:
        Version: '2012-10-17'
        Statement:
          - Effect: Deny
            Principal: {AWS: !Sub 'arn:${AWS::Partition}:iam::${AWS::AccountId}:root'}
            Action: secretsmanager:DeleteSecret
            Resource: '*'
  Token:
    Type: AWS::SecretsManager::Secret
    Properties: {SecretString: !Ref Stage}
Outputs:
  Website: {Value: !GetAtt Site.WebsiteURL}
  Stream: {Value: !GetAtt Sessions.StreamArn}
  OrdersName: {Value: !GetAtt Orders.QueueName}
