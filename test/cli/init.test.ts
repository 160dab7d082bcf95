import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stack } from 'aws-cdk-lib';
import { version } from 'aws-cdk-lib/package.json';
import { firstEdits } from '../../lib/cli/generate/first-edits';
import { typedConstruct } from '../../lib/cli/generate/typed-construct';
import { planTree } from '../../lib/include/plan/plan-tree';
import { assertUnchanged } from '../../lib/testing';
import { expectWorkingApp, remoteChild, textOf } from '../support/generated-app';
import { cli, fixture, folderWith, include, newApp, one, runNode, SHOP } from '../support/harness';
import { compile, projectWith } from '../support/project';

describe('init', () => {
  test('writes an app with the local files, whose test passes', () => {
    const folder = projectWith();
    expect(cli(['init', fixture('sam-app/template.yaml'), 'app', '--stack-name', 'shop-live'], folder)).toMatchObject({
      status: 0,
      stderr: '',
    });
    const app = join(folder, 'app');
    for (const file of ['template/worker/index.py', 'template/stacks/inner/cleanup.yaml', 'template/tools/sweep.py'])
      expect(existsSync(join(app, file))).toBe(true);
    expect(
      existsSync(
        join(
          app,
          JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')).dependencies['cdk-cfn-include'].replace(
            'file:',
            '',
          ),
        ),
      ),
    ).toBe(true);
    expect(readFileSync(join(app, 'bin/app.ts'), 'utf8')).toContain("'shop-live'");
    expect(readFileSync(join(app, 'lib/stack.ts'), 'utf8')).toMatch(/readonly "\w+\/\w+": \w+;/);
    expectWorkingApp(app);
  });

  test('asks for the aws-cdk-lib that it ran with, and for a CLI that can read what that synthesizes', () => {
    const folder = folderWith();
    expect(cli(['init', SHOP, 'app'], folder).status).toBe(0);
    const { dependencies, devDependencies } = JSON.parse(textOf(folder, 'app/package.json'));
    const { minimumCliVersion = '2.1000.0' } = JSON.parse(textOf(newApp().synth().directory, 'manifest.json'));
    expect([dependencies['aws-cdk-lib'], devDependencies['aws-cdk']]).toEqual([version, `^${minimumCliVersion}`]);
  });

  test('with --eject, writes an app whose stack reads no template and needs only the CDK', () => {
    const folder = projectWith();
    expect(cli(['init', fixture('sam-app/template.yaml'), 'app', '--eject'], folder)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Proved: '),
      stderr: '',
    });
    const app = join(folder, 'app');
    const { dependencies, scripts } = JSON.parse(textOf(app, 'package.json'));
    expect([Object.keys(dependencies), scripts.types]).toEqual([['aws-cdk-lib', 'constructs'], undefined]);
    for (const file of readdirSync(join(app, 'lib')))
      expect(textOf(app, 'lib', file)).not.toMatch(/from 'cdk-cfn-include|\.yaml/);
    expect(textOf(app, 'test/stack.test.ts').match(/assertEquivalent\(/g)!.length).toBeGreaterThan(2);
    expectWorkingApp(app);
  });

  test('with --eject --l2, writes an app whose test passes, and notes what the first deployment updates', () => {
    const folder = projectWith();
    const args = ['init', fixture('lift/compute.yaml'), 'app', '--l2'];
    expect(cli(args, folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--l2 goes only with --eject'),
    });
    expect(cli([...args, '--eject'], folder)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Lifted 16 of 18'),
      stderr: '',
    });
    expect(textOf(folder, 'app/lib/stack.ts')).toContain('new iam.Role(');
    expect(textOf(folder, 'app/README.md')).toMatch(
      /^- The next deployment updates these in place.*: BoxRole, People\.$/m,
    );
    expectWorkingApp(join(folder, 'app'));
  });

  test("with --eject, writes nothing that it can't prove", () => {
    const folder = folderWith({ 'odd.yaml': one('Custom::A', '{__proto__: 1}') });
    expect(cli(['init', 'odd.yaml', 'app', '--eject'], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('error: app/template/odd.yaml:4:5 NOT_EJECTABLE'),
    });
    expect(readdirSync(folder)).toEqual(['odd.yaml']);
  });

  test('keeps the layout of paths that lead upwards, and warns of those that are missing', () => {
    const folder = folderWith({
      'infra/app.yaml': one(
        'AWS::Lambda::Function',
        '{Code: ..}',
        '  S: {Type: "AWS::Lambda::Function", Properties: {Code: absent}}',
      ),
      'index.js': '',
      'fixtures/cdk.out/kept': '',
    });
    expect(cli(['init', 'infra/app.yaml', 'cdk'], folder)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("'absent' does not exist"),
    });
    expect(
      ['template/infra/app.yaml', 'template/index.js', 'template/fixtures/cdk.out/kept', 'template/cdk'].map((file) =>
        existsSync(join(folder, 'cdk', file)),
      ),
    ).toEqual([true, true, true, false]);
  });

  test('the advice for a missing path works in the app', () => {
    const folder = projectWith({ 'infra/app.yaml': one('AWS::Lambda::Function', '{Code: ../build/out, Role: r}') });
    const { stderr } = cli(['init', 'infra/app.yaml', 'app'], folder);
    expect(stderr).toContain("put it at app/template/build/out and set 'packageLocalFiles' to true in lib/stack.ts");
    const app = join(folder, 'app');
    mkdirSync(join(app, 'template/build/out'), { recursive: true });
    writeFileSync(join(app, 'template/build/out/index.js'), '');
    writeFileSync(join(app, 'lib/stack.ts'), textOf(app, 'lib/stack.ts').replace('Files: false', 'Files: true'));
    expectWorkingApp(app);
    expect(runNode(['bin/app.js'], app, { CDK_OUTDIR: 'out' }).status).toBe(0);
    expect(JSON.parse(textOf(app, 'out/App.template.json')).Resources.R.Properties.Code).toHaveProperty('S3Key');
  });

  test('in an ES module project, takes a cycle in a child, and says that code needs a build', () => {
    const folder = projectWith({
      'package.json': '{"type": "module"}',
      'app.yaml': one('AWS::CloudFormation::Stack', '{TemplateURL: child.yaml}'),
      'child.yaml': `${one('Custom::A', '{V: !Ref Work}')}  Work:
    Type: AWS::Lambda::Function
    Properties: {Code: src, Role: !Ref R}
    Metadata: {BuildMethod: esbuild}`,
      'src/index.ts': '',
    });
    expect(cli(['init', 'app.yaml', 'app'], folder)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: child.yaml.* CYCLE: .*the app allows that[^]*NEEDS_BUILD.*sam build/),
    });
    expectWorkingApp(join(folder, 'app'));
  });

  test('the edit and the grant that it shows compile and work', () => {
    const ROLE = "  Worker: {Type: 'AWS::IAM::Role', Properties: {AssumeRolePolicyDocument: {}}}\n";
    const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
    const WORK =
      "  Work: {Type: 'AWS::Serverless::Function', Properties: {InlineCode: a, Handler: a, Runtime: nodejs22.x}}\n";
    const templates = [
      one('AWS::SQS::Queue', '{}', ROLE),
      one('AWS::S3::Bucket', '{}', ROLE),
      one('AWS::SNS::Topic', '{}', ROLE),
      one('AWS::Lambda::Function', '{Code: {ZipFile: a}, Role: r}'),
      SAM + one('AWS::DynamoDB::Table', '{KeySchema: [{AttributeName: id, KeyType: HASH}]}', WORK),
    ];
    const code = templates.map((templateBody, index) => {
      const plan = planTree({ templateBody });
      const lines = firstEdits(plan).filter((line) => line.startsWith(' '));
      return {
        [`${index}.yaml`]: templateBody,
        [`typed${index}.ts`]: typedConstruct(plan, 'Typed', { fromCode: `${index}.yaml` }),
        [`stack${index}.ts`]: `import * as cdk from 'aws-cdk-lib';\nimport { Typed } from './typed${index}';
import { Template } from 'aws-cdk-lib/assertions';
class Edited extends cdk.Stack {
  readonly template = new Typed(this, 'Template');
  edit() { ${lines.join('')} return this; }
}
console.log(${lines.length}, /"(s3:GetObject\\*|sns:Publish|sqs:SendMessage|dynamodb:Query)"/.exec(JSON.stringify(Template.fromStack(new Edited().edit())))?.[1]);`,
      };
    });
    const folder = projectWith(Object.assign({}, ...code));
    expect(compile(folder)).toEqual([]);
    const all = templates.map((_, index) => `require('./stack${index}');`).join('');
    expect(runNode(['-e', all], folder).stdout.trim().split('\n')).toEqual([
      '2 sqs:SendMessage',
      '2 s3:GetObject*',
      '2 sns:Publish',
      '2 sqs:SendMessage',
      '2 dynamodb:Query',
    ]);
  });

  test('never overwrites', () => {
    const folder = folderWith({ 'cdk.json': 'mine' });
    expect(cli(['init', SHOP, folder])).toMatchObject({ status: 2, stderr: expect.stringContaining('cdk.json') });
    expect([readFileSync(join(folder, 'cdk.json'), 'utf8'), existsSync(join(folder, 'package.json'))]).toEqual([
      'mine',
      false,
    ]);
  });

  test("leaves a project's README alone", () => {
    const folder = folderWith({ 'README.md': 'mine' });
    expect(cli(['init', SHOP, folder]).status).toBe(0);
    expect([textOf(folder, 'README.md'), textOf(folder, 'README.cdk.md')]).toEqual([
      'mine',
      expect.stringContaining('npx cdk bootstrap'),
    ]);
  });

  test('shows the warnings, names remote children, and says that an unnamed stack is a new one', () => {
    const folder = folderWith({ 'shop.yaml': one('AWS::SQS::Queue', '{FifoQueue: perhaps}', remoteChild('Far')) });
    expect(cli(['init', 'shop.yaml', 'app'], folder)).toEqual({
      status: 0,
      stdout: expect.stringMatching(/cdk bootstrap[^]*deploying makes a new stack, named Shop[^]*stay remote.*"Far"/),
      stderr: expect.stringContaining('shop.yaml:4:29 WRONG_TYPE'),
    });
    const { context, ...settings } = JSON.parse(textOf(folder, 'app/cdk.json'));
    expect(settings).not.toHaveProperty('assetMetadata');
    const app = newApp({ context });
    assertUnchanged(include({ templateFile: SHOP }, {}, new Stack(app, 'Shop')).stack, SHOP);
  });
});
