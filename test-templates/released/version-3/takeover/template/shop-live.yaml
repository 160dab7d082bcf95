Resources:
  Orders: {Type: 'AWS::SQS::Queue', Properties: {DelaySeconds: '5'}}
  Network: {Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: 'https://example.com/network.json'}}
