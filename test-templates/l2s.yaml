# One resource for each L2, with what makes its grants more than the plainest: keys, indexes, a stream and policies.
Parameters:
  Env: {Type: String}
Conditions:
  Live: !Equals [!Ref Env, live]
Resources:
  Role:
    Type: AWS::IAM::Role
    Properties:
      Path: /app/
      AssumeRolePolicyDocument:
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: 'sts:AssumeRole'}]
      ManagedPolicyArns: !If [Live, ['arn:aws:iam::aws:policy/ReadOnlyAccess'], !Ref AWS::NoValue]
  Function:
    Type: AWS::Lambda::Function
    Properties:
      Role: !GetAtt Role.Arn
      Runtime: nodejs22.x
      Handler: index.handler
      Code: {ZipFile: x}
      VpcConfig: {SecurityGroupIds: [!Ref SecurityGroup], SubnetIds: [!Ref Back]}
  Key:
    Type: AWS::KMS::Key
    Properties:
      KeyPolicy:
        Id: written
        Statement:
          - {Effect: Allow, Principal: {AWS: !Sub 'arn:${AWS::Partition}:iam::${AWS::AccountId}:root'}, Action: 'kms:*', Resource: '*'}
  Alias: {Type: 'AWS::KMS::Alias', Properties: {AliasName: alias/data, TargetKeyId: !Ref Key}}
  Bucket:
    Type: AWS::S3::Bucket
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault: {SSEAlgorithm: 'aws:kms', KMSMasterKeyID: !GetAtt Key.Arn}
  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: '2008-10-17'
        Id: written
        Statement:
          - !If [Live, {Effect: Deny, Principal: '*', Action: ['s3:DeleteBucket'], Resource: [!GetAtt Bucket.Arn]}, !Ref AWS::NoValue]
  Queue: {Type: 'AWS::SQS::Queue', Properties: {KmsMasterKeyId: !Ref Alias}}
  Topic: {Type: 'AWS::SNS::Topic', Properties: {KmsMasterKeyId: alias/data}}
  Table:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{AttributeName: id, AttributeType: S}]
      KeySchema: [{AttributeName: id, KeyType: HASH}]
      GlobalSecondaryIndexes:
        - {IndexName: again, KeySchema: [{AttributeName: id, KeyType: HASH}], Projection: {ProjectionType: ALL}}
      StreamSpecification: {StreamViewType: NEW_IMAGE}
      SSESpecification: {SSEEnabled: true, SSEType: KMS, KMSMasterKeyId: !Ref Key}
  Secret: {Type: 'AWS::SecretsManager::Secret', Properties: {KmsKeyId: !GetAtt Key.Arn}}
  LogGroup: {Type: 'AWS::Logs::LogGroup'}
  SecurityGroup:
    Type: AWS::EC2::SecurityGroup
    Properties:
      GroupDescription: restricted
      VpcId: !Ref Vpc
      SecurityGroupEgress: [{IpProtocol: tcp, FromPort: 443, ToPort: 443, CidrIp: 0.0.0.0/0}]
  Vpc: {Type: 'AWS::EC2::VPC', Properties: {CidrBlock: 10.0.0.0/16}}
  Gateway: {Type: 'AWS::EC2::InternetGateway'}
  Attachment: {Type: 'AWS::EC2::VPCGatewayAttachment', Properties: {VpcId: !Ref Vpc, InternetGatewayId: !Ref Gateway}}
  # The names mislead on purpose.
  PrivateFront: {Type: 'AWS::EC2::Subnet', Properties: {VpcId: !Ref Vpc, CidrBlock: 10.0.0.0/24, AvailabilityZone: !Select [0, !GetAZs '']}}
  Back: {Type: 'AWS::EC2::Subnet', Properties: {VpcId: !Ref Vpc, CidrBlock: 10.0.1.0/24, AvailabilityZone: !Select ['0', !GetAZs '']}}
  PublicVault: {Type: 'AWS::EC2::Subnet', Properties: {VpcId: !Ref Vpc, CidrBlock: 10.0.2.0/24, AvailabilityZone: !Select [1, !GetAZs '']}}
  FrontTable: {Type: 'AWS::EC2::RouteTable', Properties: {VpcId: !Ref Vpc}}
  FrontAssociation: {Type: 'AWS::EC2::SubnetRouteTableAssociation', Properties: {SubnetId: !Ref PrivateFront, RouteTableId: !Ref FrontTable}}
  FrontRoute: {Type: 'AWS::EC2::Route', Properties: {RouteTableId: !Ref FrontTable, DestinationCidrBlock: 0.0.0.0/0, GatewayId: !Ref Gateway}}
  BackTable: {Type: 'AWS::EC2::RouteTable', Properties: {VpcId: !Ref Vpc}}
  BackAssociation: {Type: 'AWS::EC2::SubnetRouteTableAssociation', Properties: {SubnetId: !Ref Back, RouteTableId: !Ref BackTable}}
  BackRoute: {Type: 'AWS::EC2::Route', Properties: {RouteTableId: !Ref BackTable, DestinationCidrBlock: 0.0.0.0/0, NatGatewayId: nat-1}}
  Cluster: {Type: 'AWS::ECS::Cluster'}
  Balancer:
    Type: AWS::ElasticLoadBalancingV2::LoadBalancer
    Properties: {Subnets: [!Ref PrivateFront], SecurityGroups: [!Ref SecurityGroup]}
  ApplicationListener:
    Type: AWS::ElasticLoadBalancingV2::Listener
    Properties:
      LoadBalancerArn: !Ref Balancer
      Port: '80'
      Protocol: HTTP
      DefaultActions: [{Type: fixed-response, FixedResponseConfig: {StatusCode: '404'}}]
  WrittenRule:
    Type: AWS::ElasticLoadBalancingV2::ListenerRule
    Properties:
      ListenerArn: !Ref ApplicationListener
      Priority: '1'
      Conditions: [{Field: path-pattern, Values: [/old]}]
      Actions: [{Type: fixed-response, FixedResponseConfig: {StatusCode: '410'}}]
