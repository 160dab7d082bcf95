import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { RUN_ENV } from '../support/cli-defaults';
import { codes, fixture, IF_LIVE, include, newStack, one, ROOT, runNode, synth, thrownBy } from '../support/harness';
import { OWN_L2S } from '../support/l2-recipes';
import { arnOf, ofType, rightsIn, SERVICE, statementOn } from '../support/l2s';

const SOURCE = { templateFile: fixture('l2s.yaml') };
const newRole = (stack: cdk.Stack) => new iam.Role(stack, 'Reader', { assumedBy: new iam.AccountRootPrincipal() });

test('getting every L2 changes nothing, and gives the same object each time', () => {
  const { included, output, expected } = include(SOURCE);
  for (const name of Object.keys(OWN_L2S))
    expect((included as any)[`get${name}`](name)).toBe((included as any)[`get${name}`](name));
  expect([output(), included.diagnostics]).toEqual([expected, []]);
});

test('an L2 asks no lazy value early, whether it is in a field or in an argument', () => {
  const { included, resource, output } = include(SOURCE);
  let word = 'early';
  const text = () => cdk.Lazy.string({ produce: () => word });
  resource('Function').description = text();
  resource('Function').tracingConfig = cdk.Lazy.any({ produce: () => ({ mode: word }) });
  included.getFunction('Function').addEnvironment('WORD', text());
  included.getQueue('Queue').grantSendMessages(included.getFunction('Function'));
  included.getKey('Key').addToResourcePolicy(statementOn(text()));
  word = 'late';
  expect(JSON.stringify(output()).match(/"(early|late)"/g)).toEqual(Array(4).fill('"late"'));
});

test('a resource of another type, or a dehydrated one, is an error that says so', () => {
  const { included } = include(SOURCE, { dehydratedResources: ['Queue'] });
  expect(() => included.getBucket('Topic')).toThrow("'Topic' is of type AWS::SNS::Topic, not AWS::S3::Bucket");
  expect(() => included.getQueue('Queue')).toThrow('dehydratedResources');
});

test("a service's module is loaded on first use", () => {
  const script = `const cdk = require('aws-cdk-lib');
    const t = new (require('.').CfnInclude)(new cdk.Stack(), 'T', { templateFile: process.argv[1] });
    const loaded = () => [/bundle.late.js/, /aws-ec2.lib.vpc.js/].map((name) => Object.keys(require.cache).some((file) => name.test(file)));
    const before = loaded();
    t.getQueue('Queue');
    console.log(...before, ...loaded());`;
  expect(runNode(['-e', script, SOURCE.templateFile], ROOT, RUN_ENV).stdout).toBe('false false true false\n');
});

test('a getter loads none of the services that only other getters need', () => {
  const script = `const cdk = require('aws-cdk-lib');
    const t = new (require('.').CfnInclude)(new cdk.Stack(), 'T', { templateFile: process.argv[1] });
    t.getQueue('Queue').grantSendMessages(t.getRole('Role'));
    const files = Object.keys(require.cache).join();
    console.log(['restapi', 'state-machine', 'task-definition', 'application-listener', 'alarm-base'].filter((name) => files.includes(name + '.js')));`;
  expect(runNode(['-e', script, SOURCE.templateFile], ROOT, RUN_ENV).stdout).toBe('[]\n');
});

test('what is generated has these logical IDs, whatever other tokens exist', () => {
  const ids = () => {
    const { included, output, expected } = include(SOURCE);
    const [worker, queue] = [included.getFunction('Function'), included.getQueue('Queue')];
    worker.addEventSource(new cdk.aws_lambda_event_sources.SqsEventSource(queue));
    worker.grantInvoke(
      new iam.ServicePrincipal('s3.amazonaws.com', {
        conditions: { ArnLike: { 'aws:SourceArn': included.getBucket('Bucket').bucketArn } },
      }),
    );
    queue.addToResourcePolicy(statementOn(queue.queueArn));
    included.getSecurityGroup('SecurityGroup').addIngressRule(cdk.aws_ec2.Peer.anyIpv4(), cdk.aws_ec2.Port.tcp(22));
    return Object.keys(output().Resources).filter((id) => !(id in expected.Resources));
  };
  expect(ids()).toEqual(ids());
  expect(ids()).toMatchInlineSnapshot(`
   [
     "IncludeRoleL2DefaultPolicy37C157BF",
     "IncludeFunctionL2SqsEventSourceStackIncludeQueueL205EC70EE141C9B69",
     "FunctionL2Invoke1567895C",
     "IncludeQueueL2PolicyBF835BED",
     "IncludeSecurityGroupL2from000002294B3CFC2",
   ]
  `);
});

describe.each([true, false])('with preserveLogicalIds: %s', (preserveLogicalIds) => {
  test.each(['its own', 'another', 'a nested'])(
    'a role in %s stack is granted the table, its indexes and its key',
    (where) => {
      const { included, stack } = include(SOURCE, { preserveLogicalIds });
      const user = {
        'its own': stack,
        another: newStack(stack.node.root as cdk.App, 'Other'),
        'a nested': new cdk.NestedStack(stack, 'Nested'),
      }[where]!;
      included.getTable('Table').grantReadData(newRole(user));
      const text = JSON.stringify(rightsIn(synth(user)));
      for (const words of ['dynamodb:Query', '/index/*', 'kms:Decrypt']) expect(text).toContain(words);
      expect(ofType(synth(stack), 'AWS::KMS::Key')[0].Properties).toEqual(
        include(SOURCE).expected.Resources.Key.Properties,
      );
    },
  );
});

describe('keys', () => {
  const rightsFor = (key: string, more = '', options: (stack: cdk.Stack) => object = () => ({})) => {
    const { included, stack, output } = include(one('AWS::SQS::Queue', `{KmsMasterKeyId: ${key}}`, more + IF_LIVE));
    included.getQueue('R', options(stack)).grantConsumeMessages(newRole(stack));
    return rightsIn(output())
      .filter(({ Action }: any) => Action === 'kms:Decrypt')
      .map(({ Resource }: any) => Resource);
  };

  test("one of AWS's needs no grant", () => expect(rightsFor('alias/aws/sqs')).toEqual([]));

  test("one of the template's is found through a choice", () =>
    expect(rightsFor('!If [Live, !Ref Key, !Ref AWS::NoValue]', "  Key: {Type: 'AWS::KMS::Key'}\n")).toEqual([
      arnOf('Key'),
    ]));

  test('any other is an error, until it is given', () => {
    const arn = 'arn:aws:kms:us-east-1:111111111111:key/k';
    expect(thrownBy(() => rightsFor('!ImportValue key')).diagnostics).toMatchObject([
      { path: '/Resources/R/Properties/KmsMasterKeyId', message: expect.stringContaining('encryptionKey') },
    ]);
    expect(
      rightsFor('!ImportValue key', '', (stack) => ({ encryptionKey: kms.Key.fromKeyArn(stack, 'Key', arn) })),
    ).toEqual([arn]);
  });

  test("a policy that doesn't trust the account names the grantee", () => {
    const written =
      "{Effect: Allow, Principal: {AWS: 'arn:aws:iam::111111111111:role/admin'}, Action: 'kms:*', Resource: '*'}";
    const { included, stack, output, expected } = include(one('AWS::KMS::Key', `{KeyPolicy: {Statement: ${written}}}`));
    const role = newRole(stack);
    included.getKey('R').grantDecrypt(role);
    expect(output().Resources.R.Properties.KeyPolicy).toEqual({
      Statement: [
        expected.Resources.R.Properties.KeyPolicy.Statement,
        { Action: 'kms:Decrypt', Effect: 'Allow', Principal: { AWS: stack.resolve(role.roleArn) }, Resource: '*' },
      ],
    });
  });

  test('a key with no policy keeps the default one beside a new statement', () => {
    const { included, output } = include(one('AWS::KMS::Key', '{}'));
    included.getKey('R').grantDecrypt(SERVICE);
    expect(output().Resources.R.Properties.KeyPolicy.Statement.map(({ Action }: any) => Action)).toEqual([
      'kms:*',
      'kms:Decrypt',
    ]);
  });
});

describe('a replacement', () => {
  test('is refused once an L2 has added to the properties', () => {
    const { included, stack } = include(SOURCE);
    included.getKey('Key').grantDecrypt(SERVICE);
    expect(() => included.replaceResource('Key', new kms.Key(stack, 'New'))).toThrow("those don't carry over");
  });

  test('keeps what was generated, and refuses what depends on the written properties', () => {
    const { included, stack, output } = include(SOURCE);
    const queue = included.getQueue('Queue');
    queue.addToResourcePolicy(statementOn(queue.queueArn));
    included.replaceResource('Queue', new sqs.Queue(stack, 'New', { enforceSSL: true }));
    expect(codes(thrownBy(() => queue.grantSendMessages(SERVICE)).diagnostics)).toEqual(['EDIT_NOT_APPLICABLE']);
    const [policy, ...others] = ofType(output(), 'AWS::SQS::QueuePolicy');
    expect([policy.Properties.PolicyDocument.Statement.map(({ Effect }: any) => Effect), others]).toEqual([
      expect.arrayContaining(['Allow', 'Deny']),
      [],
    ]);
  });

  test('of a role keeps the policy that its L2 has made', () => {
    const { included, stack, output } = include(SOURCE);
    included.getQueue('Queue').grantSendMessages(included.getRole('Role'));
    included.replaceResource('Role', newRole(stack));
    expect(ofType(output(), 'AWS::IAM::Policy')).toMatchObject([{ Properties: { Roles: [{ Ref: 'Role' }] } }]);
  });

  test('by an L2 is what the getter gives afterwards', () => {
    const { included, stack } = include(SOURCE);
    const key = new kms.Key(stack, 'New');
    included.replaceResource('Key', key);
    expect([included.getKey('Key'), included.getQueue('Queue').encryptionMasterKey]).toEqual([key, key]);
  });
});
