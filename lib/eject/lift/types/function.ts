import { isScalar } from '../../../template/data/data';
import { conditionOf } from '../../../template/model/attributes';
import { ElementEntry } from '../../../template/model/entry';
import { call, core, helper, invoke, run, scalar, TEMPLATE } from '../../code/build';
import { Expression, Item, Statement } from '../../code/tree';
import { Inserted } from '../../translate/forms';
import { secondOne } from '../shared/attachments';
import { L2Type, Lifting } from '../shared/l2-type';
import { BUCKET_NAME, LAYER_ARN, ROLE_ARN } from '../shared/neighbours';
import { Property } from '../shared/property';
import { duration, enumMember, given, record, service } from '../shared/words';

const lambda = service('lambda');

export const FUNCTION: L2Type = {
  type: 'AWS::Lambda::Function',
  l2Class: lambda('Function'),
  fields: { Ref: 'functionName', Arn: 'functionArn' },
  hasGrants: true,
  write(fn, lifting) {
    const variables = fn.at('Environment')?.required('Variables');
    const attached = (type: string): ElementEntry[] =>
      lifting.attachments.find(`AWS::Lambda::${type}`, lifting.entry, 'FunctionName');
    const cautions = [
      ...secondOne(attached('EventInvokeConfig'), 'configureAsyncInvoke or its props'),
      ...secondOne(attached('Url'), 'addFunctionUrl'),
      ...secondOne(attached('Version'), 'currentVersion or addAlias'),
    ];
    const props = {
      functionName: fn.at('FunctionName')?.text(),
      description: fn.at('Description')?.text(),
      runtime: enumMember(fn.required('Runtime'), lambda('Runtime'), 'name'),
      architecture: given(fn.at('Architectures'), (it) => enumMember(it.only(), lambda('Architecture'), 'name')),
      handler: fn.required('Handler').text(),
      role: roleOf(fn.required('Role'), lifting),
      memorySize: fn.at('MemorySize')?.number(),
      ephemeralStorageSize: given(fn.at('EphemeralStorage'), (it) =>
        call(core('Size.mebibytes'), it.required('Size').number()),
      ),
      timeout: duration(fn.at('Timeout'), 'seconds'),
      reservedConcurrentExecutions: fn.at('ReservedConcurrentExecutions')?.number(),
      layers: fn.at('Layers')?.listOf((arn) => lifting.neighbours.codeFor(arn, LAYER_ARN)),
      environment: given(variables, (it) => record(it.entries().map(([name, value]) => [name, value.text()]))),
      code: given(fn.required('Code'), (code) => codeOf(code, lifting)),
    };
    return [
      lifting.made(props, cautions),
      useLogGroup(lifting),
      ...acknowledgeUnversioned(fn.required('Code'), lifting),
    ];
  },
};

function codeOf(code: Property, { neighbours }: Lifting): Expression {
  if (isScalar(code.written)) code.refuse('the L2 takes a local path only with --package-local-files');
  const inline = code.at('ZipFile');
  if (inline !== undefined) return call(lambda('Code.fromInline'), inline.text());
  const [bucket, key, version] = [code.required('S3Bucket'), code.required('S3Key'), code.at('S3ObjectVersion')];
  if (key.value instanceof Inserted)
    return call(
      lambda('Code.fromAsset'),
      ...(key.value.assetArguments ?? code.refuse('the L2 zips only a folder, and leaves its permissions as they are')),
    );
  return call(
    lambda('Code.fromBucket'),
    neighbours.codeFor(bucket, BUCKET_NAME),
    key.text(),
    ...(version ? [version.text()] : []),
  );
}

/** The CDK adds managed policies only to a role that the function has made itself. */
function roleOf(arn: Property, { neighbours }: Lifting): Item {
  if (neighbours.targetOf(arn, ROLE_ARN) === undefined)
    arn.refuse('the import of a role from elsewhere may drop a later grant');
  const comments = ['If you add a vpc, give this role AWSLambdaVPCAccessExecutionRole.'];
  return { ...neighbours.codeFor(arn, ROLE_ARN), comments };
}

/** Points the L2's `logGroup` at the group that the template has for the function, or at the one that Lambda makes. */
function useLogGroup({ attachments, entry, self, idOf }: Lifting): Statement {
  const groups = ['AWS::Logs::LogGroup', 'Custom::LogRetention']
    .flatMap((type) => attachments.find(type, entry, 'FunctionName', '/aws/lambda/'))
    .filter((group) => conditionOf(group) === undefined);
  const given = groups.slice(0, 1).map((group) => {
    const id = idOf(group);
    return id === undefined ? invoke(TEMPLATE, 'getResource', scalar(group.name)) : scalar(id);
  });
  return run(call(helper('useLogGroup'), self, ...given));
}

/** The CDK's warning would make `cdk synth --strict` fail, and the template's function was no different. */
function acknowledgeUnversioned(code: Property, { neighbours }: Lifting): Statement[] {
  const [bucket, key] = [code.at('S3Bucket'), code.at('S3Key')];
  if (bucket === undefined || key?.value instanceof Inserted || code.at('S3ObjectVersion') !== undefined) return [];
  const annotations = call(core('Annotations.of'), neighbours.codeFor(bucket, BUCKET_NAME).value);
  const warning = scalar('@aws-cdk/aws-lambda:codeFromBucketObjectVersionNotSpecified');
  const comments = ['New code under the same S3 key is not deployed.'];
  return [{ ...run(invoke(annotations, 'acknowledgeWarning', warning)), comments }];
}
