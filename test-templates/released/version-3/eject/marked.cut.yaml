Transform: AWS::Serverless-2016-10-31
Parameters:
  Size: {Type: String, Default: Small}
Mappings:
  Small: {queue: {delay: 1}}
Resources:
  Work: { Type: "Ejected::AWS::Serverless::Function", Construct: "Marked", Generates: ["WorkRole"], KeepsIds: ["Mappings/Small"], Anchors: [&seconds 30] }
  Jobs: { Type: "Ejected::AWS::SQS::Queue", Construct: "Marked" }
  Others: {Type: 'AWS::SQS::Queue', Properties: {VisibilityTimeout: *seconds}}
Outputs:
  Role: {Value: !GetAtt WorkRole.Arn}
