import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { cli, folderWith, one, ROOT, runNode, SHOP } from '../support/harness';
import { compile, projectWith } from '../support/project';

const SHOP_TEXT = readFileSync(SHOP, 'utf8');
const shopFolder = (more = {}) => folderWith({ 'shop.yaml': SHOP_TEXT, ...more });
const textOf = (...path: string[]) => readFileSync(join(...path), 'utf8');

test('writes the stack, and says what was written, what was respelt and what comes next', () => {
  const folder = shopFolder();
  expect(cli(['eject', 'shop.yaml', '--out', 'lib/shop.ts'], folder)).toEqual({
    status: 0,
    stderr: '',
    stdout: `Wrote lib/shop.ts: the stack Shop, with 5 resources.
Wrote beside it: lib/cfn-text.ts
Proved: it synthesizes to what the include does, but for these respellings.
  the order of tags: /Resources/Bucket/Properties/Tags
  quotes on a number or boolean: /Resources/Orders/Properties/DelaySeconds
  the form or order of DependsOn: /Resources/Alerts/DependsOn
Next: make \`new Shop(app, '<stack name>')\` in place of the stack that has the template, and run \`cdk diff\`.
The code is the file alone: restate what your app passes to the include or changes in it.
`,
  });
  expect(textOf(folder, 'shop.yaml')).toBe(SHOP_TEXT);
});

describe('with --l2', () => {
  const source = `Resources:
  Jobs: {Type: AWS::SQS::Queue, Properties: {FifoQueue: false}}
  Network: {Type: AWS::EC2::VPC}
  Always:
    Type: AWS::IAM::ManagedPolicy
    Properties: {PolicyDocument: {Statement: [{Effect: Allow, Action: 'a:b', Resource: '*'}]}}
  Flagged:
    Type: AWS::IAM::ManagedPolicy
    Properties: {PolicyDocument: {Version: '2012-10-17', Statement: [{Effect: Allow, Action: ['a:c', 'a:b'], Resource: '*'}]}}
Outputs: {Warned: {Value: 010}}`;

  test('says how many were lifted and which are updated in place, and warns only once', () => {
    const { status, stdout, stderr } = cli(['eject', 't.yaml', '--l2', '-o', 't.ts'], folderWith({ 't.yaml': source }));
    expect([status, stderr.match(/SCALAR_SPELLING/g)?.length]).toEqual([0, 1]);
    expect(stdout).toContain(`
Lifted 2 of 4 resources to L2s. 1 more has an L2, and stays an L1 (--verbose says why).
The next deployment updates these in place, for a policy that groups the same rights differently: Always.
With the recommended feature flags, it also updates these in place, for a policy that groups the same rights differently: Flagged.
`);
  });

  test('with --verbose, names the property that keeps an L1', () => {
    const { stderr } = cli(['eject', 't.yaml', 'Jobs', '--l2', '--verbose'], folderWith({ 't.yaml': source }));
    expect(stderr).toContain(`Lifted 0 of 1 resource to L2s. 1 more has an L2, and stays an L1:
  /Resources/Jobs/Properties/FifoQueue: the L2 would change this: removed false
Next: `);
  });
});

test('prints one module that needs no other, and writes an ES module where the project is one', () => {
  const source = `${one('AWS::Lambda::LayerVersion', '{Content: code.py, Description: !Sub "${AWS::Region}"}')}  Child: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: shop.yaml}}\nGlobals: {a: b}`;
  const main = (from: string) => `import * as cdk from 'aws-cdk-lib';\nimport { Top } from '${from}';
const app = new cdk.App();
new Top(app, 'Top');
console.log(Object.keys(app.synth().getStackByName('Top').template.Resources).join());`;
  const folder = projectWith({
    'top.yaml': source,
    'shop.yaml': SHOP_TEXT,
    'code.py': '',
    'main.ts': main('./printed'),
    'modern/package.json': '{"type": "module"}',
    'modern/main.ts': main('./lib/top.js'),
  });
  const printed = cli(['eject', 'top.yaml', '--package-local-files'], folder);
  expect(printed).toMatchObject({ status: 0, stderr: expect.stringContaining('Printed the stack Top') });
  writeFileSync(join(folder, 'printed.ts'), printed.stdout);
  expect(cli(['eject', 'top.yaml', '--package-local-files', '-o', 'modern/lib/top.ts'], folder).status).toBe(0);
  expect(compile(folder, { noUnusedLocals: true })).toEqual([]);
  for (const file of ['main.js', 'modern/main.js'])
    expect(runNode([file], folder)).toMatchObject({ status: 0, stdout: 'R,Child\n' });
});

test('cuts, and check, graph, types and synth understand the cut file', () => {
  const folder = folderWith({ 'real.yaml': SHOP_TEXT });
  symlinkSync('real.yaml', join(folder, 'shop.yaml'));
  chmodSync(join(folder, 'real.yaml'), 0o640);
  expect(
    cli(['eject', 'shop.yaml', 'FailedOrders', 'Orders', '--cut', '-o', 'queues.ts', '--name', 'Queues'], folder),
  ).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /Cut Orders, FailedOrders out of shop.yaml[^]*new Queues\(this, 'Queues', \{ template \}\)/,
    ),
  });
  expect(readdirSync(folder)).toEqual(['queues.ts', 'real.yaml', 'shop.yaml']);
  expect([
    lstatSync(join(folder, 'shop.yaml')).isSymbolicLink(),
    statSync(join(folder, 'real.yaml')).mode & 0o777,
  ]).toEqual([true, 0o640]);
  expect(cli(['check', '--strict', 'shop.yaml'], folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('identical, 3 of 3 resources typed, and 2 cut out'),
  });
  expect(cli(['graph', 'shop.yaml'], folder).stdout).toMatch(
    /n1\["Orders<br>AWS::SQS::Queue<br>ejected to Queues"\][^]*n3 --> n1/,
  );
  expect(cli(['types', 'shop.yaml'], folder).stdout).toContain('readonly Orders: aws_sqs.CfnQueue');
  expect(cli(['synth', 'shop.yaml'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("CONSTRUCT_MISSING: 'Orders'"),
  });
});

describe('a cut changes only the bytes of the file', () => {
  const ARGS = ['eject', 'shop.yaml', 'Orders', '--cut', '-o', 'lib/orders.ts'];

  /** Runs the cut with code that is loaded first. */
  const cutWith = (folder: string, hook: string) =>
    runNode(
      [
        '-r',
        join(folderWith({ 'hook.js': `const fs = require('node:fs');\n${hook}` }), 'hook.js'),
        join(ROOT, 'dist/cli/bin.js'),
        ...ARGS,
      ],
      folder,
    );

  test('so it stays the same file, with its owner and its other names', () => {
    const folder = shopFolder();
    linkSync(join(folder, 'shop.yaml'), join(folder, 'twin.yaml'));
    const { ino } = statSync(join(folder, 'shop.yaml'));
    expect(cli(ARGS, folder).stdout).toContain('It has a hard link, which is cut too.');
    expect([statSync(join(folder, 'shop.yaml')).ino, readdirSync(folder)]).toEqual([
      ino,
      ['lib', 'shop.yaml', 'twin.yaml'],
    ]);
    expect(textOf(folder, 'twin.yaml')).toContain('Ejected::');
  });

  test('and is refused for a file that is read-only', () => {
    const folder = shopFolder();
    chmodSync(join(folder, 'shop.yaml'), 0o444);
    expect(cli(ARGS, folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('shop.yaml is read-only') });
    expect(readdirSync(folder)).toEqual(['shop.yaml']);
  });

  test('and is refused if the file is saved while the code is written', () => {
    const folder = shopFolder();
    const hook = `const { mkdirSync } = fs;
      fs.mkdirSync = (name, ...rest) => (name === 'lib' && fs.writeFileSync('shop.yaml', 'saved'), mkdirSync(name, ...rest));`;
    expect(cutWith(folder, hook).stderr).toContain('has changed since it was read; nothing was written');
    expect([textOf(folder, 'shop.yaml'), readdirSync(join(folder, 'lib'))]).toEqual(['saved', []]);
  });

  /** The template gets the first bytes of each of that many writes, which then fail. */
  const failing = (count: number) => `const { writeSync } = fs;
    let left = ${count};
    fs.writeSync = (descriptor, bytes, ...rest) => {
      if (fs.fstatSync(descriptor).ino !== fs.statSync('shop.yaml').ino || left-- <= 0) return writeSync(descriptor, bytes, ...rest);
      writeSync(descriptor, 'half', 0);
      throw new Error('the disk is full');
    };`;

  test('which are put back if the write fails', () => {
    const folder = shopFolder();
    expect(cutWith(folder, failing(1)).stderr).toContain('the disk is full; nothing was written');
    expect([textOf(folder, 'shop.yaml'), readdirSync(folder)]).toEqual([SHOP_TEXT, ['lib', 'shop.yaml']]);
  });

  test('or else are in a private copy, which the command names', () => {
    const folder = shopFolder();
    const [, copy] = /is half written, so copy (\S+) over it/.exec(cutWith(folder, failing(2)).stderr)!;
    expect([textOf(folder, copy), statSync(join(folder, copy)).mode & 0o777]).toEqual([SHOP_TEXT, 0o600]);
  });
});

test('code in a linked folder finds its assets from where it really is', () => {
  const folder = folderWith({
    't.yaml': one('AWS::Lambda::LayerVersion', '{Content: src}'),
    'src/a.py': '',
    'deep/lib/a': '',
  });
  symlinkSync('deep/lib', join(folder, 'lib'));
  expect(cli(['eject', 't.yaml', '--package-local-files', '-o', 'lib/new/t.ts'], folder).status).toBe(0);
  expect(textOf(folder, 'deep/lib/new/t.ts')).toContain("path.join(__dirname, '../../../src')");
});

test.each([
  ['Net', 'Props', 'NetProps2'],
  ['Cfn', 'Include', 'CfnInclude2'],
  ['Template', 'Part', 'TemplatePart2'],
])("the class for %s's child %s takes no name that the module uses", (name, child, className) => {
  const folder = shopFolder({
    'top.yaml': `Resources: {${child}: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: shop.yaml}}}`,
  });
  const { stdout } = cli(['eject', 'top.yaml', child, '--package-local-files', '--name', name], folder);
  expect(stdout).toContain(`export class ${className} extends cdk.NestedStack`);
});

test('a printed class may not hide a type that its helpers use', () => {
  const [folder, args] = [shopFolder(), ['eject', 'shop.yaml', '--name', 'TemplateStringsArray']];
  expect(cli(args, folder)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('give the class another'),
  });
  expect(cli([...args, '-o', 'shop.ts'], folder).status).toBe(0);
});

test("a warning can't reorder the terminal's line", () => {
  const { stderr } = cli(
    ['eject', 't.yaml', '-o', 't.ts'],
    folderWith({ 't.yaml': one('AWS::SQS::Queue', '{a\u202Eb: 1}') }),
  );
  expect([stderr.includes("'a b' is not a property"), stderr.includes('\u202E')]).toEqual([true, false]);
});

describe('never overwrites', () => {
  test.each(['shop.ts', 'shop-child.ts'])('%s, and then neither writes nor cuts', (taken) => {
    const source = `${SHOP_TEXT.replace('Resources:\n', '$&  Child: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: child.yaml}}\n')}`;
    const folder = folderWith({ 'shop.yaml': source, 'child.yaml': SHOP_TEXT, [taken]: 'mine' });
    expect(
      cli(['eject', 'shop.yaml', 'Child', '--cut', '--package-local-files', '-o', 'shop.ts'], folder),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${taken} exists already`),
    });
    expect([readdirSync(folder).length, textOf(folder, taken), textOf(folder, 'shop.yaml')]).toEqual([
      3,
      'mine',
      source,
    ]);
  });

  test("a helper: it uses an earlier run's, however formatted, and passes over a file that only has the name", () => {
    const folder = shopFolder({ 'cfn-text.ts': 'mine' });
    expect(cli(['eject', 'shop.yaml', '-o', 'a.ts'], folder).stdout).toContain('Wrote beside it: cfn-text2.ts');
    const formatted = textOf(folder, 'cfn-text2.ts')
      .replaceAll("'", '"')
      .replaceAll('\n', '\r\n')
      .replace(/^ +/gm, '\t');
    writeFileSync(join(folder, 'cfn-text2.ts'), formatted);
    expect(cli(['eject', 'shop.yaml', '-o', 'b.ts'], folder).stdout).toContain('Used again: cfn-text2.ts');
    expect([textOf(folder, 'cfn-text.ts'), textOf(folder, 'cfn-text2.ts')]).toEqual(['mine', formatted]);
    expect(textOf(folder, 'b.ts')).toContain("from './cfn-text2'");
  });
});

test("leaves the template whole if the code can't be written", () => {
  const folder = shopFolder({ lib: 'a file' });
  expect(cli(['eject', 'shop.yaml', 'Orders', '--cut', '-o', 'lib/queues.ts'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing was written'),
  });
  expect(textOf(folder, 'shop.yaml')).toBe(SHOP_TEXT);
});

test("writes nothing that it can't prove, and gives the place", () => {
  const folder = folderWith({ 'odd.yaml': one('Custom::A', '{__proto__: 1}') });
  expect(cli(['eject', 'odd.yaml', 'R', '--cut', '-o', 'lib/odd.ts'], folder)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('odd.yaml:4:5 NOT_EJECTABLE'),
  });
  expect(existsSync(join(folder, 'lib'))).toBe(false);
});

test('warns of what concerns the ejected resources, and of a macro that sees a respelling', () => {
  const source = one(
    'AWS::Lambda::Function',
    "{Code: src, Role: r, Timeout: '5'}",
    '  Other: {Type: AWS::SQS::Queue, Properties: {Wrong: 1}}\n',
  );
  const folder = folderWith({
    'a.yaml': source,
    'macro.yaml': one('AWS::SQS::Queue', "{DelaySeconds: '5'}", 'Transform: Mine'),
  });
  expect(cli(['eject', 'a.yaml', 'R', '-o', 'a.ts'], folder).stderr).toMatch(
    /^warning: .*eject with --package-local-files.*(\n {2}.*)*\n$/,
  );
  expect(cli(['eject', 'a.yaml', 'Other', '-o', 'b.ts', '--verbose'], folder)).toMatchObject({
    stderr: expect.stringMatching(/^warning: .*UNKNOWN_PROPERTY.*(\n {2}.*)*\n$/),
    stdout: expect.stringContaining('written as plain data:\n    /Resources/Other/Properties/Wrong\n'),
  });
  expect(cli(['eject', 'macro.yaml'], folder).stderr).toContain('The macro Mine gets the template as it is spelt');
});

test.each([
  [['Order'], "has no resource 'Order'; did you mean 'Orders'?"],
  [['--cut', '-o', 'a.ts'], '--cut needs the names'],
  [['Orders', '--cut'], '--cut needs --out'],
  [['-o', 'a.py'], '--out takes a .ts file'],
  [['-o', 'lib/.ts'], '--out takes a .ts file'],
  [['--name', 'lower'], '--name takes a class name'],
  [['--name', 'Construct'], 'give the class another'],
])('%j is a wrong call', (args, message) => {
  expect(cli(['eject', 'shop.yaml', ...args], shopFolder())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
