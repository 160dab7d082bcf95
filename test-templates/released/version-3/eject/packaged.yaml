Resources:
  Role: {Type: 'AWS::IAM::Role', Properties: {AssumeRolePolicyDocument: {}}}
  Closed: {Type: 'AWS::Lambda::Function', Properties: {Role: !GetAtt Role.Arn, Runtime: python3.12, Handler: a.b, Code: closed}}
  Image: {Type: 'AWS::Lambda::Function', Properties: {Role: !GetAtt Role.Arn, PackageType: Image, Code: {ImageUri: image}}}
