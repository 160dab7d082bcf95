Parameters:
  Owner: {Type: String}
Resources:
  Files:
    Type: AWS::S3::Bucket
    Properties:
      Tags: [{Key: owner, Value: !Ref Owner}]
  Cleanup:
    Type: AWS::CloudFormation::Stack
    Properties:
      TemplateURL: ./inner/cleanup.yaml
Outputs:
  BucketName: {Value: !Ref Files}
