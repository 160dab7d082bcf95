// An app of about 2,000 constructs, for timing the assertions: an edited include, and stacks of L2s that use it.
const fs = require('node:fs');
const { App, Duration, Stack, Tags } = require('aws-cdk-lib');
const dynamodb = require('aws-cdk-lib/aws-dynamodb');
const lambda = require('aws-cdk-lib/aws-lambda');
const s3 = require('aws-cdk-lib/aws-s3');
const sqs = require('aws-cdk-lib/aws-sqs');
const { Construct } = require('constructs');
const { CfnInclude } = require('../..');

const [PIPELINES, STACKS, SERVICES_IN_STACK] = [60, 4, 29];

const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Five resources that refer to each other. */
const pipeline = (index) => `
  Topic${index}:
    Type: AWS::SNS::Topic
    Properties: {DisplayName: !Sub '\${Stage}-events-${index}'}
  Queue${index}:
    Type: AWS::SQS::Queue
    Properties: {QueueName: !Sub '\${Stage}-jobs-${index}', VisibilityTimeout: 30}
  Subscription${index}:
    Type: AWS::SNS::Subscription
    Properties: {Protocol: sqs, TopicArn: !Ref Topic${index}, Endpoint: !GetAtt Queue${index}.Arn}
  Role${index}:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Statement: [{Effect: Allow, Action: 'sts:AssumeRole', Principal: {Service: lambda.amazonaws.com}}]
  Function${index}:
    Type: AWS::Lambda::Function
    Properties:
      Runtime: nodejs22.x
      Handler: index.handler
      Role: !GetAtt Role${index}.Arn
      Code: {ZipFile: 'exports.handler = async () => {};'}
      Environment: {Variables: {QUEUE: !Ref Queue${index}}}`;

function writeTemplate(file) {
  fs.writeFileSync(file, `Parameters: {Stage: {Type: String}}\nResources:${range(PIPELINES).map(pipeline).join('')}\n`);
}

function addService(scope, includedQueue) {
  const table = new dynamodb.Table(scope, 'Table', {
    partitionKey: { name: 'id', type: dynamodb.AttributeType.STRING },
  });
  const bucket = new s3.Bucket(scope, 'Bucket', { versioned: true });
  const queue = new sqs.Queue(scope, 'Queue', { visibilityTimeout: Duration.minutes(1) });
  const handler = new lambda.Function(scope, 'Handler', {
    runtime: lambda.Runtime.NODEJS_22_X,
    handler: 'index.handler',
    code: lambda.Code.fromInline('exports.handler = async () => {};'),
    environment: { TABLE: table.tableName, BUCKET: bucket.bucketName },
  });
  table.grantReadWriteData(handler);
  bucket.grantRead(handler);
  queue.grantConsumeMessages(handler);
  includedQueue.grantSendMessages(handler);
}

/** Returns the stack with the include. The app has the CDK's defaults, as in a user's test. */
function buildApp(templateFile, outdir) {
  const app = new App({ outdir });
  const include = new CfnInclude(new Stack(app, 'Included'), 'Include', { templateFile });
  for (const index of range(PIPELINES / 3)) {
    include.getResource(`Queue${index}`).visibilityTimeout = 60;
    include.getQueue(`Queue${index}`).grantConsumeMessages(include.getRole(`Role${index}`));
  }
  for (const number of range(STACKS)) {
    const stack = new Stack(app, `Services${number}`);
    for (const index of range(SERVICES_IN_STACK))
      addService(new Construct(stack, `Service${index}`), include.getQueue(`Queue${index}`));
  }
  Tags.of(app).add('team', 'shop');
  return include.stack;
}

module.exports = { buildApp, writeTemplate };
