AWSTemplateFormatVersion: 2010-09-09
Description: A name in each place where one can occur
Transform: [AWS::CodeDeployBlueGreen, AWS::Serverless-2016-10-31]
Metadata:
  AWS::CloudFormation::Interface:
    ParameterGroups: [{Label: {default: Network}, Parameters: [Vpc, Zones]}]
    ParameterLabels: {Vpc: {default: Which network?}}
Globals:
  Function:
    Environment: {Variables: {QUEUE: !Ref Jobs}}
Parameters:
  Vpc: {Type: 'AWS::EC2::VPC::Id'}
  Zones: {Type: CommaDelimitedList, Default: 'a,b'}
  Size: {Type: Number, Default: '2', MinValue: '1', AllowedValues: [1, 2, '3']}
Rules:
  Tagged:
    RuleCondition: !Equals [!Ref Size, 2]
    Assertions:
      - Assert: !Equals [!ValueOf [Vpc, Tags.team], shop]
Mappings:
  Images:
    eu-west-1: {Id: ami-1, with-dash: 1}
Conditions:
  IsLarge: !Equals [!Ref Size, 3]
  IsSmall: !And [!Not [!Condition IsLarge], !Equals [a, a]]
Resources:
  Jobs: {Type: 'AWS::SQS::Queue', Condition: IsSmall}
  Host:
    Type: AWS::EC2::Instance
    DependsOn: [Jobs, HandlerRole]
    CreationPolicy: {ResourceSignal: {Count: '1', Timeout: PT5M}}
    Metadata:
      AWS::CloudFormation::Init:
        config:
          files:
            /etc/cfn/hooks.d/reload.conf:
              content: "path=Resources.Host.Metadata.AWS::CloudFormation::Init\naction=cfn-init -s x -r Host\n"
    Properties:
      ImageId: !FindInMap [Images, !Ref 'AWS::Region', Id]
      AvailabilityZone: !Select [0, !Ref Zones]
      InstanceType: !If [IsLarge, m5.large, t3.micro]
      UserData:
        Fn::Base64: !Join ['', ['cfn-signal --stack ', !Ref 'AWS::StackName', ' --resource ', Host, "\n", !Sub '${Jobs.Arn} ${ Vpc } ${!Jobs}']]
  Front: {Type: 'AWS::Serverless::Api', Properties: {StageName: main}}
  Handler:
    Type: AWS::Serverless::Function
    Connectors:
      Send: {Properties: {Destination: {Id: Jobs}, Permissions: [Write]}}
    Properties:
      InlineCode: pass
      AutoPublishAlias: live
      Events:
        Ping: {Type: Api, Properties: {Path: /, Method: get, RestApiId: Front}}
  Service: {Type: 'AWS::ECS::Service'}
  BlueTask: {Type: 'AWS::ECS::TaskDefinition'}
Hooks:
  Rollout:
    Type: AWS::CodeDeploy::BlueGreen
    Properties:
      ServiceRole: deploy
      TrafficRoutingConfig: {Type: TimeBasedCanary, TimeBasedCanary: {BakeTimeMins: '5'}}
      Applications:
        - Target: {Type: 'AWS::ECS::Service', LogicalID: Service}
          ECSAttributes: {TaskDefinitions: [BlueTask, GreenTask]}
Outputs:
  Alias: {Value: !Ref Handler.Alias, Condition: IsSmall}
  Stage: {Value: !Ref FrontmainStage, Export: {Name: stage}}
