Transform: AWS::LanguageExtensions
Parameters:
  Stage: {Type: String, Default: test}
Mappings:
  Networks:
    main: {Blocks: [10.0.0.0/24, 10.0.1.0/24]}
Conditions:
  Fn::ForEach::Stages:
    - Name
    - [test, live]
    - Is${Name}: !Equals [!Ref Stage, !Ref Name]
Resources:
  Network:
    Type: AWS::EC2::VPC
    Properties: {CidrBlock: 10.0.0.0/16}
  Fn::ForEach::Subnets:
    - Block
    - !FindInMap [Networks, main, Blocks]
    - Subnet&{Block}:
        Type: AWS::EC2::Subnet
        Properties: {VpcId: !Ref Network, CidrBlock: !Ref Block}
  Fn::ForEach::Lanes:
    - Lane
    - [Fast, Slow]
    - Fn::ForEach::Sizes:
        - Size
        - [S, L]
        - Queue${Lane}${Size}:
            Type: AWS::SQS::Queue
            Condition: Islive
            Properties:
              QueueName: !Sub ${Lane}-${Size}
  Settings:
    Type: Custom::Settings
    Properties:
      ServiceToken: !ImportValue settings
      Fn::ForEach::Flags:
        - Flag
        - [a, b]
        - Flag${Flag}: !Ref Flag
Outputs:
  Fn::ForEach::Urls:
    - Lane
    - [Fast, Slow]
    - Url${Lane}:
        Condition: Islive
        Value: !Ref
          Fn::Sub: Queue${Lane}S
