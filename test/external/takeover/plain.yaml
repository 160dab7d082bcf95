Parameters:
  Stage: { Type: String, Default: test }
  Password: { Type: String, NoEcho: true }
Resources:
  Files:
    Type: AWS::S3::Bucket
    Properties: { BucketName: !Sub 'files-${Stage}' }
  Jobs:
    Type: AWS::SQS::Queue
    Properties: { QueueName: !Sub 'jobs-${Stage}', VisibilityTimeout: '45' }
  Worker:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: '2012-10-17'
        Statement: [{ Effect: Allow, Action: sts:AssumeRole, Principal: { Service: lambda.amazonaws.com } }]
Outputs:
  Queue: { Value: !GetAtt Jobs.QueueName }
