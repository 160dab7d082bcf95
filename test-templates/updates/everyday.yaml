# A small production stack, whose resources refer to each other in the usual ways.
Parameters:
  Stage: {Type: String}
Conditions:
  IsLive: !Equals [!Ref Stage, live]
Resources:
  Vpc:
    Type: AWS::EC2::VPC
    Properties: {CidrBlock: 10.0.0.0/16, EnableDnsHostnames: false}
  Subnet:
    Type: AWS::EC2::Subnet
    Properties: {VpcId: !Ref Vpc, CidrBlock: !Select [0, !Cidr [!GetAtt Vpc.CidrBlock, 4, 8]]}
  Firewall:
    Type: AWS::EC2::SecurityGroup
    Properties:
      GroupDescription: web
      VpcId: !Ref Vpc
      SecurityGroupIngress: [{IpProtocol: tcp, FromPort: 443, ToPort: 443, CidrIp: 10.0.0.0/16}]
  ToDatabase:
    Type: AWS::EC2::SecurityGroupIngress
    Properties:
      GroupId: !GetAtt Firewall.GroupId
      IpProtocol: tcp
      FromPort: !GetAtt Database.Endpoint.Port
      ToPort: !GetAtt Database.Endpoint.Port
      SourceSecurityGroupId: !Ref Firewall
  Key:
    Type: AWS::KMS::Key
    Properties: {KeyPolicy: {Statement: [{Effect: Allow, Principal: {AWS: !Ref AWS::AccountId}, Action: 'kms:*', Resource: '*'}]}}
  Database:
    Type: AWS::RDS::DBInstance
    Properties:
      Engine: postgres
      EngineVersion: '16.3'
      DBInstanceClass: db.t3.micro
      AllocatedStorage: '20'
      BackupRetentionPeriod: 7
      KmsKeyId: !GetAtt Key.Arn
  Aurora:
    Type: AWS::RDS::DBCluster
    Properties: {Engine: aurora-postgresql, ServerlessV2ScalingConfiguration: {MinCapacity: 1, MaxCapacity: 4}}
  Cache:
    Type: AWS::ElastiCache::ReplicationGroup
    Properties: {ReplicationGroupDescription: sessions, Engine: redis, CacheNodeType: cache.t4g.small, NumCacheClusters: 2}
  Search:
    Type: AWS::OpenSearchService::Domain
    UpdatePolicy: {EnableVersionUpgrade: true}
    Properties: {EngineVersion: OpenSearch_2.11, ClusterConfig: {InstanceCount: 2}, EBSOptions: {EBSEnabled: true, VolumeSize: 20}}
  Orders:
    Type: AWS::DynamoDB::Table
    Properties:
      AttributeDefinitions: [{AttributeName: id, AttributeType: S}]
      KeySchema: [{AttributeName: id, KeyType: HASH}]
      ProvisionedThroughput: {ReadCapacityUnits: 5, WriteCapacityUnits: 5}
      StreamSpecification: {StreamViewType: NEW_IMAGE}
  Files:
    Type: AWS::S3::Bucket
  FilesPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Files
      PolicyDocument: {Statement: [{Effect: Deny, Principal: '*', Action: 's3:DeleteBucket', Resource: !GetAtt Files.Arn}]}
  Shared:
    Type: AWS::EFS::FileSystem
  Mount:
    Type: AWS::EFS::MountTarget
    Properties: {FileSystemId: !Ref Shared, SubnetId: !Ref Subnet, SecurityGroups: [!Ref Firewall]}
  Jobs:
    Type: AWS::SQS::Queue
  Failed:
    Type: AWS::SQS::Queue
    Condition: IsLive
  Events:
    Type: AWS::SNS::Topic
  Forward:
    Type: AWS::SNS::Subscription
    Properties: {TopicArn: !Ref Events, Protocol: sqs, Endpoint: !GetAtt Jobs.Arn}
  Role:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: {Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: 'sts:AssumeRole'}]}
  Worker:
    Type: AWS::Lambda::Function
    Properties: {Runtime: nodejs20.x, Handler: index.main, Role: !GetAtt Role.Arn, Code: {ZipFile: one}}
  Logs:
    Type: AWS::Logs::LogGroup
    Properties: {LogGroupName: !Sub '/aws/lambda/${Worker}'}
  Poll:
    Type: AWS::Lambda::EventSourceMapping
    Properties: {FunctionName: !Ref Worker, EventSourceArn: !GetAtt Orders.StreamArn, StartingPosition: LATEST, BatchSize: 10}
  Nightly:
    Type: AWS::Events::Rule
    Properties: {ScheduleExpression: rate(1 day), Targets: [{Id: worker, Arn: !GetAtt Worker.Arn}]}
  MayRun:
    Type: AWS::Lambda::Permission
    Properties: {Action: 'lambda:InvokeFunction', FunctionName: !GetAtt Worker.Arn, Principal: events.amazonaws.com, SourceArn: !GetAtt Nightly.Arn}
  Backlog:
    Type: AWS::CloudWatch::Alarm
    Properties: {Namespace: AWS/SQS, MetricName: NumberOfMessagesSent, ComparisonOperator: GreaterThanThreshold, EvaluationPeriods: 1, Threshold: 100}
  Users:
    Type: AWS::Cognito::UserPool
  Client:
    Type: AWS::Cognito::UserPoolClient
    Properties: {UserPoolId: !Ref Users, CallbackURLs: ['https://example.com/a']}
  Balancer:
    Type: AWS::ElasticLoadBalancingV2::LoadBalancer
    Properties: {Subnets: [!Ref Subnet], SecurityGroups: [!Ref Firewall]}
  Targets:
    Type: AWS::ElasticLoadBalancingV2::TargetGroup
    Properties: {VpcId: !Ref Vpc, Port: 80, Protocol: HTTP, HealthCheckPath: /}
  Listener:
    Type: AWS::ElasticLoadBalancingV2::Listener
    Properties: {LoadBalancerArn: !Ref Balancer, Port: 443, Protocol: HTTPS, DefaultActions: [{Type: forward, TargetGroupArn: !Ref Targets}]}
  Cdn:
    Type: AWS::CloudFront::Distribution
    Properties:
      DistributionConfig:
        Enabled: true
        Origins: [{Id: files, DomainName: !GetAtt Files.RegionalDomainName, S3OriginConfig: {}}]
        DefaultCacheBehavior: {TargetOriginId: files, ViewerProtocolPolicy: allow-all}
  Cluster:
    Type: AWS::ECS::Cluster
  Task:
    Type: AWS::ECS::TaskDefinition
    Properties:
      TaskRoleArn: !GetAtt Role.Arn
      ContainerDefinitions:
        - Name: app
          Image: app
          LogConfiguration: {LogDriver: awslogs, Options: {awslogs-group: !Ref Logs}}
          Environment:
            - {Name: DATABASE, Value: !GetAtt Database.Endpoint.Address}
            - {Name: AURORA, Value: !GetAtt Aurora.Endpoint.Address}
            - {Name: CACHE, Value: !GetAtt Cache.PrimaryEndPoint.Address}
            - {Name: SEARCH, Value: !GetAtt Search.DomainEndpoint}
            - {Name: TABLE, Value: !Ref Orders}
            - {Name: QUEUE, Value: !Ref Jobs}
            - {Name: ISSUER, Value: !GetAtt Users.ProviderURL}
            - {Name: CLIENT, Value: !Ref Client}
            - {Name: SITE, Value: !GetAtt Cdn.DomainName}
            - {Name: API, Value: !GetAtt Balancer.DNSName}
  Service:
    Type: AWS::ECS::Service
    Properties: {Cluster: !Ref Cluster, TaskDefinition: !Ref Task, DesiredCount: 2}
  Scaling:
    Type: AWS::ApplicationAutoScaling::ScalableTarget
    Properties:
      ServiceNamespace: ecs
      ScalableDimension: ecs:service:DesiredCount
      ResourceId: !Sub 'service/${Cluster}/${Service.Name}'
      MinCapacity: 1
      MaxCapacity: 4
  Launch:
    Type: AWS::EC2::LaunchTemplate
    Properties: {LaunchTemplateData: {ImageId: ami-1, InstanceType: t3.small}}
  Fleet:
    Type: AWS::AutoScaling::AutoScalingGroup
    UpdatePolicy: {AutoScalingRollingUpdate: {MinInstancesInService: 1}}
    Properties:
      MinSize: '1'
      MaxSize: '2'
      VPCZoneIdentifier: [!Ref Subnet]
      LaunchTemplate: {LaunchTemplateId: !Ref Launch, Version: !GetAtt Launch.LatestVersionNumber}
  Disk:
    Type: AWS::EC2::Volume
    Properties: {AvailabilityZone: !GetAtt Subnet.AvailabilityZone, Size: 20, VolumeType: gp2}
