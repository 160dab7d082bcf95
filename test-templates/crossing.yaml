# Each kind of value that another stack may use.
Parameters:
  Name: {Type: String}
  Groups: {Type: CommaDelimitedList}
  Password: {Type: String, NoEcho: true}
Mappings:
  Names: {a: {b: c}}
Conditions:
  Live: !Equals [!Ref Name, live]
Resources:
  Key: {Type: 'AWS::KMS::Key'}
  Vpc: {Type: 'AWS::EC2::VPC', Properties: {CidrBlock: 10.0.0.0/16}}
  Optional: {Type: 'AWS::SNS::Topic', Condition: Live}
  Plain:
    Type: AWS::SNS::Topic
    Properties:
      DisplayName: !Ref Name
      KmsMasterKeyId: !GetAtt Key.Arn
      TopicName: {'Fn::GetAtt': [Key, KeyId]}
  Computed:
    Type: AWS::SNS::Topic
    Properties:
      TopicName: !Sub '${Name}-${Key.Arn}-${AWS::Region}'
      KmsMasterKeyId: !Sub 'alias/${AWS::StackName}'
      DisplayName: !If [Live, !Ref Password, !FindInMap [Names, a, b]]
  Imports:
    Type: AWS::SNS::Topic
    Properties:
      DisplayName: {'Fn::ImportValue': !FindInMap [Names, a, b]}
      TopicName: {'Fn::ImportValue': !Sub '${Name}-topic'}
      KmsMasterKeyId: {'Fn::ImportValue': !Sub '${AWS::StackName}-key'}
  Regional:
    Type: AWS::SNS::Topic
    Properties:
      TopicName: !Sub 'logs-${AWS::AccountId}-${AWS::Region}-${AWS::Partition}'
      DisplayName: !Select [0, !GetAZs '']
      KmsMasterKeyId: !ImportValue shared-key
  Lists:
    Type: AWS::EC2::VPCEndpoint
    Properties:
      VpcId: !Ref Vpc
      SubnetIds: !GetAtt Vpc.CidrBlockAssociations
      SecurityGroupIds: !Ref Groups
      RouteTableIds: !If [Live, [a], [b, c]]
