// The logical IDs that `renewOnChange` gives each kind of snapshot, as written and after an edit.
const fs = require('node:fs');
const path = require('node:path');

const templateBody = `Parameters: {Stage: {Type: String, Default: test}}
Mappings: {Limits: {work: {memory: 128}}}
Conditions: {IsLive: !Equals [!Ref Stage, live]}
Resources:
  Jobs: {Type: 'AWS::SQS::Queue'}
  Shared: {Type: 'AWS::Lambda::LayerVersion', Properties: {Content: {S3Bucket: builds, S3Key: one.zip}}}
  Work:
    Type: AWS::Lambda::Function
    Properties:
      Role: 'arn:aws:iam::111111111111:role/work'
      Runtime: nodejs22.x
      Handler: index.main
      Code: {ZipFile: one}
      Layers: [!Ref Shared]
      MemorySize: !FindInMap [Limits, work, memory]
      Environment: {Variables: {JOBS: !Ref Jobs, MODE: !If [IsLive, a, !Sub 'b-\${Stage}']}}
  Published: {Type: 'AWS::Lambda::Version', Properties: {FunctionName: !Ref Work}}
  Api: {Type: 'AWS::ApiGateway::RestApi', Properties: {Name: till}}
  Get:
    Type: AWS::ApiGateway::Method
    Properties:
      RestApiId: !Ref Api
      ResourceId: !GetAtt Api.RootResourceId
      HttpMethod: GET
      Integration: {Type: AWS_PROXY, Uri: !Sub 'functions/\${Published}/invocations'}
  Release: {Type: 'AWS::ApiGateway::Deployment', DependsOn: Get, Properties: {RestApiId: !Ref Api}}
  Socket: {Type: 'AWS::ApiGatewayV2::Api'}
  Route: {Type: 'AWS::ApiGatewayV2::Route', Condition: IsLive, Properties: {ApiId: !Ref Socket, RouteKey: a}}
  Opened: {Type: 'AWS::ApiGatewayV2::Deployment', Properties: {ApiId: !Ref Socket}}
  Steps: {Type: 'AWS::StepFunctions::StateMachine', Properties: {RoleArn: 'arn:aws:iam::111111111111:role/steps', DefinitionString: '{}'}}
  Frozen: {Type: 'AWS::StepFunctions::StateMachineVersion', Properties: {StateMachineArn: !Ref Steps}}`;

const SNAPSHOTS = ['Published', 'Release', 'Opened', 'Frozen'];

const EDITS = {
  'as written': () => {},
  'new code': (t) => (t.getResource('Work').code = { zipFile: 'two' }),
  'a new variable': (t) => t.getResource('Work').addPropertyOverride('Environment.Variables.MORE', 'c'),
  "a layer's content": (t) => (t.getResource('Shared').content.s3Key = 'two.zip'),
  "a queue's name": (t) => (t.getResource('Jobs').queueName = 'jobs'),
  'a mapping': (t) => t.getMapping('Limits').setValue('work', 'memory', 256),
  'a method': (t) => (t.getResource('Get').authorizationType = 'AWS_IAM'),
  'a route': (t) => (t.getResource('Route').routeKey = 'b'),
  'a definition': (t) => (t.getResource('Steps').definitionString = '{"Comment": "two"}'),
};

/** For each edit, the logical ID of each snapshot. */
function renewedIds(cdk, CfnInclude, outdir) {
  const idsAfter = (edit) => {
    const app = new cdk.App({ outdir: fs.mkdtempSync(path.join(outdir, 'renewed-')) });
    const template = new CfnInclude(new cdk.Stack(app, 'Home'), 'Template', { templateBody });
    for (const name of SNAPSHOTS) template.renewOnChange(name);
    edit(template);
    const ids = Object.keys(app.synth().getStackByName('Home').template.Resources);
    return SNAPSHOTS.map((name) => ids.find((id) => id.startsWith(name)));
  };
  return Object.fromEntries(Object.entries(EDITS).map(([title, edit]) => [title, idsAfter(edit)]));
}

module.exports = { renewedIds };
