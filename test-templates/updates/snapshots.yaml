# An API with its deployment, and a function with its version.
Parameters:
  Stage: {Type: String}
Conditions:
  IsLive: !Equals [!Ref Stage, live]
Mappings:
  Limits: {work: {memory: 128, unused: 1}}
Resources:
  Jobs: {Type: AWS::SQS::Queue}
  Shared:
    Type: AWS::Lambda::LayerVersion
    Properties: {Content: {S3Bucket: code, S3Key: one.zip}}
  Work:
    Type: AWS::Lambda::Function
    Properties:
      Description: Takes orders
      Runtime: nodejs22.x
      Handler: index.main
      Role: arn:aws:iam::111111111111:role/work
      Code: {ZipFile: one}
      Layers: [!Ref Shared]
      MemorySize: !FindInMap [Limits, work, memory]
      Environment: {Variables: {JOBS: !Ref Jobs}}
  Published:
    Type: AWS::Lambda::Version
    Properties: {FunctionName: !Ref Work}
  Current:
    Type: AWS::Lambda::Alias
    Properties: {FunctionName: !Ref Work, Name: current, FunctionVersion: !GetAtt Published.Version}
  Api:
    Type: AWS::ApiGateway::RestApi
    Properties: {Name: till}
  Get:
    Type: AWS::ApiGateway::Method
    Properties:
      RestApiId: !Ref Api
      ResourceId: !GetAtt Api.RootResourceId
      HttpMethod: GET
      AuthorizationType: NONE
      Integration: {Type: AWS_PROXY, Uri: !Sub 'functions/${Current}/invocations'}
  Release:
    Type: AWS::ApiGateway::Deployment
    DependsOn: Get
    Properties: {RestApiId: !Ref Api}
  Live:
    Type: AWS::ApiGateway::Stage
    Properties: {RestApiId: !Ref Api, DeploymentId: !Ref Release, StageName: live}
Outputs:
  Served: {Value: !Sub '${Release} ${Published.Version}'}
