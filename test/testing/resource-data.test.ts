import { loadAwsServiceSpecSync } from '@aws-cdk/aws-service-spec';
import fc from 'fast-check';
import { StackUpdate } from '../../lib/compare/stack-update';
import { sourceWithoutText } from '../../lib/template/diagnostics/place';

const database: any = loadAwsServiceSpecSync();

/** Every path to a property that the data marks, or with `marked` off every path to a scalar below none such. */
function pathsIn(properties: any, marked: boolean, open: string[] = []): (string | number)[][] {
  const below = (type: any): (string | number)[][] => {
    if (type.element) return below(type.element).map((path) => [type.type === 'array' ? 0 : 'key', ...path]);
    if (type.types) return marked ? type.types.flatMap(below) : [];
    if (!type.reference) return marked ? [] : [[]];
    const id = type.reference.$ref;
    if (open.includes(id) || open.length > 3) return [];
    return pathsIn(database.get('typeDefinition', id).properties, marked, [...open, id]);
  };
  return Object.entries<any>(properties).flatMap(([name, { type, causesReplacement = 'no' }]) => {
    if (causesReplacement !== 'no') return marked ? [[name]] : [];
    return below(type).map((path) => [name, ...path]);
  });
}

const cases = (marked: boolean) =>
  database
    .all('resource')
    .filter(
      ({ cloudFormationType }: any) =>
        !/^AWS::(Serverless|CloudFormation::(Stack|CustomResource)$)/.test(cloudFormationType),
    )
    .filter(({ additionalReplacementProperties }: any) => marked || !additionalReplacementProperties)
    .flatMap((resource: any) =>
      pathsIn(resource.properties, marked).map((path) => ({ type: resource.cloudFormationType, path })),
    );

const nested = (path: (string | number)[], value: unknown): unknown =>
  path.reduceRight((inner, step) => (step === 0 ? [inner] : { [step]: inner }), value);

/** The ways in which a value can change. Each gives the sections of the template before and after. */
const WAYS: ((path: (string | number)[], cut: number) => any[])[] = [
  (path) => ['1.10', '1.1'].map((value) => ({ Properties: nested(path, value) })),
  (path) => [{}, { Properties: nested(path, 'a') }],
  (path) => [{ Properties: nested(path, 'a') }, {}],
  (path) => ['a', { Ref: 'AWS::NoValue' }].map((value) => ({ Properties: nested(path, value) })),
  (path) =>
    ['String', 'Number'].map((Type) => ({ Parameters: { P: { Type } }, Properties: nested(path, { Ref: 'P' }) })),
  (path) =>
    ['a', 'b'].map((y) => ({
      Mappings: { M: { x: { y } } },
      Properties: nested(path, { 'Fn::FindInMap': ['M', 'x', 'y'] }),
    })),
  (path, cut) =>
    ['a', 'b'].map((region) => ({
      Conditions: { C: { 'Fn::Equals': [{ Ref: 'AWS::Region' }, region] } },
      Properties: nested(path.slice(0, cut), {
        'Fn::If': ['C', ...['a', 'b'].map((value) => nested(path.slice(cut), value))],
      }),
    })),
];

function isCaught({ type, path }: any, way: number, cut: number) {
  const [before, after] = WAYS[way](path, cut % (path.length + 1)).map(({ Properties, ...sections }) => ({
    ...sections,
    Resources: { R: { Type: type, ...(Properties && { Properties }) } },
  }));
  const place = { source: sourceWithoutText('before', '.'), path: [] };
  return StackUpdate.of({ before: [{ root: before, place }], after, children: new Map() }, false).losses.length > 0;
}

const randomWays = (count: number) =>
  fc.sample(fc.tuple(fc.nat(WAYS.length - 1), fc.nat(20)), {
    numRuns: count,
    seed: Number(process.env.FUZZ_SEED ?? 1),
  });

test('a change to each create-only property of each type is caught, however it comes about', () => {
  const all = cases(true);
  const ways = randomWays(all.length);
  expect(all.length).toBeGreaterThan(4000);
  expect(all.filter((each: any, index: number) => !isCaught(each, 0, 0) || !isCaught(each, ...ways[index]))).toEqual(
    [],
  );
});

test('a change to a scalar that is updated in place passes', () => {
  const some = cases(false).filter((_: any, index: number) => index % 20 === 0);
  const ways = randomWays(some.length);
  expect(some.length).toBeGreaterThan(1000);
  expect(some.filter((each: any, index: number) => isCaught(each, ...ways[index]))).toEqual([]);
});
