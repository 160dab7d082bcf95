Description: Each way in which SAM merges Globals into a resource
Transform: AWS::Serverless-2016-10-31
Conditions:
  Live: !Equals [!Ref AWS::Region, eu-west-1]
Globals:
  Function:
    Runtime: python3.13
    Handler: index.run
    Architectures: [x86_64]
    Layers: ['arn:aws:lambda:eu-west-1:111111111111:layer:shared:1']
    Environment: {Variables: {KEPT: a, REPLACED: b, COMPUTED: !Ref AWS::Region}}
    VpcConfig: {SecurityGroupIds: [sg-1], SubnetIds: [subnet-1]}
  CapacityProvider:
    InstanceRequirements: {Architectures: [x86_64], AllowedTypes: [m7i.large]}
    ManagedResourceTags: {Tags: {team: a}}
Resources:
  Merged:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: pass
      Architectures: [arm64]
      Layers: ['arn:aws:lambda:eu-west-1:111111111111:layer:own:1']
      Environment: {Variables: {REPLACED: c, COMPUTED: !Sub '${AWS::AccountId}', ADDED: d}}
      VpcConfig: {SecurityGroupIds: [sg-2], SubnetIds: !If [Live, [subnet-2], [subnet-3]]}
  Chosen:
    Type: AWS::Serverless::Function
    Properties:
      InlineCode: pass
      VpcConfig: !If [Live, {SecurityGroupIds: [sg-2], SubnetIds: [subnet-2]}, !Ref AWS::NoValue]
  Picky:
    Type: AWS::Serverless::Function
    IgnoreGlobals: [Layers, VpcConfig]
    Properties: {InlineCode: pass}
  Alone:
    Type: AWS::Serverless::Function
    IgnoreGlobals: '*'
    Properties: {InlineCode: pass, Runtime: python3.12, Handler: main.run}
  Capacity:
    Type: AWS::Serverless::CapacityProvider
    Properties:
      VpcConfig: {SubnetIds: [subnet-1], SecurityGroupIds: [sg-1]}
      InstanceRequirements: {Architectures: [arm64], AllowedTypes: [m7g.large]}
      ManagedResourceTags: {Tags: {app: b}}
