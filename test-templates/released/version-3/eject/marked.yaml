Transform: AWS::Serverless-2016-10-31
Parameters:
  Size: {Type: String, Default: Small}
Mappings:
  Small: {queue: {delay: 1}}
Resources:
  Work:
    Type: AWS::Serverless::Function
    Properties: {InlineCode: a, Runtime: nodejs22.x, Handler: a.b, Timeout: &seconds 30}
  Jobs:
    Type: AWS::SQS::Queue
    Properties: {DelaySeconds: !FindInMap [!Ref Size, queue, delay]}
  Others: {Type: 'AWS::SQS::Queue', Properties: {VisibilityTimeout: *seconds}}
Outputs:
  Role: {Value: !GetAtt WorkRole.Arn}
