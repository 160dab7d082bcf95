import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import * as ec2 from 'aws-cdk-lib/aws-ec2';
import { LateTypedProperties } from '../lib';
import { findL1 } from '../lib/cdk/classes/l1-classes';
import { compileErrors } from './support/project';
import { warningsOf } from './support/warnings-of';
import { IF_LIVE, include, newStack, one, ROOT, synth } from './support/harness';

const TABLE: Record<string, any> = JSON.parse(
  readFileSync(join(ROOT, 'schema/late-typed-properties.json'), 'utf8'),
).resources;
const CDK = dirname(require.resolve('aws-cdk-lib/package.json'));
const hasAllInterfaces =
  Number(JSON.parse(readFileSync(join(CDK, 'package.json'), 'utf8')).version.split('.')[1]) >= 278;

describe.each(Object.keys(TABLE).filter(findL1))('%s', (type) => {
  const { properties, definitions } = TABLE[type];
  const resolved = (schema: any) => (schema.$ref ? definitions[schema.$ref.split('/').pop()] : schema);

  /** A value with every field, in one case or the other. A type that holds itself does so once. */
  function sample(schema: any, inFields: boolean, within: string[] = []): any {
    if (within.filter((ref) => ref === schema.$ref).length > (schema.$ref?.includes('/Via') ? 0 : 1)) return undefined;
    const inner = (part: any) => sample(part, inFields, schema.$ref ? [...within, schema.$ref] : within);
    const { type: kind, properties: fields, items, additionalProperties } = resolved(schema);
    if (fields)
      return Object.fromEntries(
        Object.entries<any>(fields)
          .map(([key, part]) => [inFields ? part.field : key, inner(part)])
          .filter(([, value]) => value !== undefined),
      );
    if (items) return [inner(items)].filter((item) => item !== undefined);
    if (additionalProperties)
      return inner(additionalProperties) === undefined ? {} : { name: inner(additionalProperties) };
    return { string: 'text', number: 1, integer: 1, boolean: true }[kind as string] ?? { name: 1, Value: 2 };
  }

  /** Puts the sample into each late-typed field below `owner`, where the installed class has that field. */
  function assign(owner: any, schema: any, expected: any): number {
    const { properties: fields, items, additionalProperties } = resolved(schema);
    if (owner === undefined || cdk.Token.isUnresolved(owner)) return 0;
    if (!fields)
      return Object.keys(owner).reduce(
        (sum, key) => sum + assign(owner[key], items ?? additionalProperties, expected[key]),
        0,
      );
    return Object.entries<any>(fields).reduce((sum, [key, part]) => {
      if (!part.lateTyped) return sum + assign(owner[part.field], part, expected[key]);
      if (owner[part.field] === undefined) return sum;
      owner[part.field] = sample(part, true);
      expected[key] = sample(part, false);
      return sum + 1;
    }, 0);
  }

  /** The way to each late-typed property, with nothing in it yet. */
  function skeleton(schema: any, value: any): any {
    if (schema.lateTyped) return Array.isArray(value) ? [] : {};
    const { properties: fields, items, additionalProperties } = resolved(schema);
    if (Array.isArray(value)) return value.map((item) => skeleton(items, item));
    return Object.fromEntries(
      Object.keys(value).map((key) => [key, skeleton(fields?.[key] ?? additionalProperties, value[key])]),
    );
  }

  test('every late-typed field is recased, with no warning', () => {
    const template = {
      Resources: { R: { Type: type, Properties: skeleton({ properties }, sample({ properties }, false)) } },
    };
    const { resource, output, expected, included } = include(JSON.stringify(template));
    const before = warningsOf(included);
    const assigned = assign(resource('R'), { properties }, expected.Resources.R.Properties);
    expect([output(), warningsOf(included)]).toEqual([expected, before]);
    if (hasAllInterfaces) expect(assigned).toBeGreaterThan(0);
  });

  for (const [key, schema] of Object.entries<any>(properties).filter(([, { lateTyped }]) => lateTyped)) {
    test(`${schema.field}V2 reads and writes in camelCase`, () => {
      const read = include(one(type, JSON.stringify({ [key]: sample(schema, false) })));
      expect([read.resource('R')[`${schema.field}V2`], read.output()]).toEqual([sample(schema, true), read.expected]);
      const written = include(one(type, '{}'));
      written.resource('R')[`${schema.field}V2`] = sample(schema, true);
      expect([written.resource('R')[schema.field], written.output()]).toEqual([sample(schema, false), read.expected]);
    });
  }

  test("the field names are those of the CDK's interfaces", () => {
    const { module, className } = findL1(type)!;
    const service = module.replace('aws-cdk-lib/aws-', '');
    const file = join(
      CDK,
      module === 'aws-cdk-lib'
        ? 'core/lib/cloudformation.generated.d.ts'
        : `aws-${service}/lib/${service}.generated.d.ts`,
    );
    // Each field's comment links to its property in CloudFormation's reference, which pairs the two names.
    const links = readFileSync(file, 'utf8').matchAll(/#cfn-([\w-]+)\s+\*\/\s+readonly (\w+)\??:/g);
    const names = new Map([...links].map(([, anchor, field]) => [anchor, field]));
    const owners = [
      ['', { properties }],
      ...Object.entries<any>(definitions).filter(([name]) => name !== 'CfnTag'),
    ] as [string, any][];
    const pairs = owners.flatMap(([name, owner]) =>
      Object.entries<any>(owner.properties).map(([key, { field }]) => [
        field,
        names.get(
          [type.split('::')[1], className.slice(3), name.replace(/^Via(?=[A-Z])/, ''), key]
            .filter(Boolean)
            .join('-')
            .toLowerCase(),
        ),
      ]),
    );
    const shipped = pairs.filter(([, theirs]) => theirs !== undefined);
    expect(shipped.map(([ours]) => ours)).toEqual(shipped.map(([, theirs]) => theirs));
    expect(shipped.length).toBeGreaterThan(0);
  });
});

describe('an included subnet', () => {
  const subnetWith = (options: string) => {
    const result = include(one('AWS::EC2::Subnet', `{VpcId: v, PrivateDnsNameOptionsOnLaunch: ${options}}`, IF_LIVE));
    const subnet = result.included.getResourceAs('R', ec2.CfnSubnet);
    return { ...result, subnet, options: () => result.output().Resources.R.Properties.PrivateDnsNameOptionsOnLaunch };
  };

  test('takes edits in place through the twin and the field alike', () => {
    const { subnet, options } = subnetWith("{HostnameType: ip-name, EnableResourceNameDnsARecord: 'true'}");
    subnet.privateDnsNameOptionsOnLaunchV2!.enableResourceNameDnsAaaaRecord = true;
    subnet.privateDnsNameOptionsOnLaunch.HostnameType = 'resource-name';
    expect(subnet.privateDnsNameOptionsOnLaunchV2).toEqual({
      hostnameType: 'resource-name',
      enableResourceNameDnsARecord: true,
      enableResourceNameDnsAaaaRecord: true,
    });
    expect(options()).toEqual({
      HostnameType: 'resource-name',
      EnableResourceNameDnsARecord: 'true',
      EnableResourceNameDnsAAAARecord: true,
    });
  });

  test('keeps spellings through a spread, and follows the assigned object', () => {
    const { subnet, options } = subnetWith("{EnableResourceNameDnsARecord: 'true'}");
    const assigned = { ...subnet.privateDnsNameOptionsOnLaunchV2, hostnameType: 'ip-name' };
    subnet.privateDnsNameOptionsOnLaunchV2 = assigned;
    assigned.hostnameType = 'resource-name';
    expect(options()).toEqual({ EnableResourceNameDnsARecord: 'true', HostnameType: 'resource-name' });
  });

  test.each([
    ['', 'V2'],
    ['V2', ''],
  ])('refuses assignments to both the field and the twin', (first, second) => {
    const { resource } = subnetWith('{}');
    resource('R')[`privateDnsNameOptionsOnLaunch${first}`] = {};
    expect(() => (resource('R')[`privateDnsNameOptionsOnLaunch${second}`] = {})).toThrow(
      "both 'privateDnsNameOptionsOnLaunch' and 'privateDnsNameOptionsOnLaunchV2'",
    );
  });

  test('neither recases nor blames what the template wrote, even under the aspect', () => {
    const { subnet, options, included, stack } = subnetWith('{hostnameType: a, Novel: 1}');
    cdk.Aspects.of(stack).add(new LateTypedProperties());
    Object.assign(subnet.privateDnsNameOptionsOnLaunch, { hostnameType: 'b', enableResourceNameDnsARecord: true });
    expect([options(), included.diagnostics]).toEqual([
      { hostnameType: 'b', Novel: 1, EnableResourceNameDnsARecord: true },
      [],
    ]);
  });

  test('keeps an unknown key and a wrong type, with warnings, and passes over tokens', () => {
    const { subnet, options, included } = subnetWith('{}');
    const token = cdk.Fn.conditionIf('Live', true, false);
    subnet.privateDnsNameOptionsOnLaunch = {
      hostnameTpye: 'a',
      enableResourceNameDnsARecord: 5,
      enableResourceNameDnsAaaaRecord: token,
    };
    expect(options()).toEqual({
      hostnameTpye: 'a',
      EnableResourceNameDnsARecord: 5,
      EnableResourceNameDnsAAAARecord: { 'Fn::If': ['Live', true, false] },
    });
    expect(included.diagnostics.map(({ code, message }) => `${code} ${message}`)).toEqual([
      expect.stringMatching(/^LATE_TYPED_VALUE .*'hostnameTpye'.*did you mean 'hostnameType'/),
      expect.stringMatching(/^LATE_TYPED_VALUE .*must be true or false, but is 5/),
    ]);
  });

  test('does not compile with a misspelt key in its twin', () => {
    const source = (key: string) =>
      `import { CfnSubnet } from 'aws-cdk-lib/aws-ec2';\nimport { CfnInclude } from 'cdk-cfn-include';\ndeclare const include: CfnInclude;\ninclude.getResourceAs('R', CfnSubnet).privateDnsNameOptionsOnLaunchV2 = { ${key}: 'ip-name' };\n`;
    expect(compileErrors({ 'right.ts': source('hostnameType'), 'wrong.ts': source('hostnameTpye') })).toEqual([
      expect.stringMatching(/^wrong\.ts.*hostnameTpye/),
    ]);
  });
});

test('every twin has a type, and other classes have none', () => {
  const uses = Object.keys(TABLE)
    .filter(findL1)
    .flatMap((type) => {
      const { module, className } = findL1(type)!;
      const fields = Object.values<any>(TABLE[type].properties).filter(({ lateTyped }) => lateTyped);
      return fields.map(
        ({ field }) =>
          `include.getResourceAs('R', cdk${module.slice('aws-cdk-lib'.length).replace('/aws-', '.aws_')}.${className}).${field}V2 = undefined;`,
      );
    });
  const source = [
    "import * as cdk from 'aws-cdk-lib';",
    "declare const include: import('cdk-cfn-include').CfnInclude;",
    "include.getResourceAs('R', cdk.aws_ssm.CfnAssociation).parametersV2;",
    ...uses,
  ];
  expect(compileErrors({ 'twins.ts': source.join('\n') })).toEqual([
    expect.stringMatching(/^twins.ts\(3,.*parametersV2/),
  ]);
});

test('the aspect recases and checks any L1, and leaves other JSON alone', () => {
  const stack = newStack();
  cdk.Aspects.of(stack).add(new LateTypedProperties());
  const subnet = new ec2.CfnSubnet(stack, 'Subnet', { vpcId: 'v' });
  subnet.privateDnsNameOptionsOnLaunch = cdk.Fn.conditionIf(
    'C',
    { hostnameType: 'a' },
    cdk.Lazy.any({ produce: () => ({ hostnameType: 'b' }) }),
  );
  new ec2.CfnSubnet(stack, 'Odd', { vpcId: 'v', privateDnsNameOptionsOnLaunch: { hostname: 'a' } });
  new ec2.CfnVPCEndpoint(stack, 'Endpoint', { vpcId: 'v', policyDocument: { statement: [] } });
  expect(Object.values<any>(synth(stack).Resources).map(({ Properties }) => Properties)).toEqual([
    { VpcId: 'v', PrivateDnsNameOptionsOnLaunch: { 'Fn::If': ['C', { HostnameType: 'a' }, { HostnameType: 'b' }] } },
    { VpcId: 'v', PrivateDnsNameOptionsOnLaunch: { hostname: 'a' } },
    { VpcId: 'v', PolicyDocument: { statement: [] } },
  ]);
  expect(
    Annotations.fromStack(stack)
      .findWarning('*', Match.stringLikeRegexp('LATE_TYPED_VALUE.*hostnameType'))
      .map(({ id }) => id),
  ).toEqual(['/Stack/Odd']);
});
