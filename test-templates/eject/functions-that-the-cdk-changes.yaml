# Each function here is one that the CDK's own would fold, regroup or refuse, or for which it would add a transform.
Parameters:
  Count: {Type: Number, Default: '2', AllowedValues: [1, 2], MinValue: '1'}
  Names: {Type: CommaDelimitedList}
  Network: {Type: 'AWS::EC2::VPC::Id'}
Mappings:
  Sizes: {small: {64: a, Disks: [1, 2]}}
  Odd: {small: {with-hyphen: a}}
Conditions:
  A: !Equals [!Ref Count, 1]
  Many: !Or [!Condition A, !Condition A, !Condition A, !Condition A, !Condition A, !Condition A, !Condition A, !Condition A, !Condition A, !Condition A]
  Has_Underscore: !And [!Condition Many, !Not [!Condition A]]
Rules:
  Tagged:
    RuleCondition: !Equals [!Ref Count, '2']
    Assertions:
      - Assert: !Contains [[a, b], !ValueOf [Network, Tags.Team]]
      - Assert: !EachMemberIn [!ValueOfAll ['AWS::EC2::Subnet::Id', VpcId], !RefAll 'AWS::EC2::VPC::Id']
        AssertDescription: known networks only
      - Assert: !EachMemberEquals [!Ref Names, a]
        AssertDescription: all alike
Resources:
  Values:
    Type: AWS::SSM::Parameter
    Condition: Has_Underscore
    DeletionPolicy: !If [A, Retain, Delete]
    Properties:
      Type: StringList
      Value: !Join
        - ','
        - - !Join [',', [nested, !Ref Count]]
          - !Join ['', [one]]
          - !Join [':', [!Ref AWS::Region, 8080]]
          - !Select [1, [plain, items]]
          - !Select ['0', !Split [',', 'plain,text']]
          - !Select [0, !Cidr [10.0.0.0/16, !Ref Count, 8]]
          - !Select [0, !Cidr [10.0.0.0/16, 4, 8]]
          - !Select [0, !Ref AWS::NotificationARNs]
          - !FindInMap [Sizes, small, 64]
          - !FindInMap [Sizes, absent, 64]
          - !FindInMap [Odd, small, with-hyphen]
          - !FindInMap [Sizes, large, 64, {DefaultValue: b}]
          - !Sub '${ Count } and ${unclosed'
          - !Sub ['${Own} ${!Own} ${Count}', {Own: a}]
          - !Sub ['${Own} ${!Other} ${Count}', {Own: 5}]
          - Fn::GetStackOutput: {StackName: net, OutputName: Vpc}
          - Fn::GetStackOutput: {StackName: net, OutputName: Vpc, RoleArn: arn}
Outputs:
  Values: {Value: 5, Export: {Name: with_underscore}}
  Count: {Value: !Ref Count}
