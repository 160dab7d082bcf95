import { loadAwsServiceSpecSync } from '@aws-cdk/aws-service-spec';
import fc from 'fast-check';
import { StackUpdate } from '../../lib/compare/stack-update';
import { sourceWithoutText } from '../../lib/template/diagnostics/place';
import { RULES } from '../../lib/compare/verdicts/reference-rules';
import { types as schemas } from '../../schema/resource-schemas.json';
import { templatesFor, WAYS } from '../support/ways-to-change';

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
    )
    // reference-rules.test.ts has these.
    .filter(({ type, path }: any) => !RULES.some((rule) => rule.type === type && rule.path === path[0]));

/** Whether AWS's schema has the keys on a path, and lists nothing at or below the first. */
function isClearedBySchema({ type, path }: any) {
  const { shapes = [''], createOnly = [], conditional = [] } = (schemas as any)[type] ?? {};
  const isListed = [...createOnly, ...conditional].some((listed) => listed.split('/')[0] === path[0]);
  const keys = shapes.join(' ').split(/[ :]/);
  const isKnown = (step: unknown) => step === 0 || step === 'key' || keys.includes(step);
  return shapes[0].split(/[ :]/).includes(path[0]) && path.every(isKnown) && !isListed;
}

function isCaught({ type, path }: any, way: number, cut: number) {
  const [before, after] = templatesFor(type, path, way, cut);
  const place = { source: sourceWithoutText('before', '.'), path: [] };
  return StackUpdate.of({ before: [{ root: before, place }], after, children: new Map() }, false).losses.length > 0;
}

const randomWays = (count: number) =>
  fc.sample(fc.tuple(fc.nat(WAYS.length - 1), fc.nat(20)), {
    numRuns: count,
    seed: Number(process.env.FUZZ_SEED ?? 1),
  });

test("a change to each property that the CDK's data marks is caught, however it comes about", () => {
  const all = cases(true);
  const ways = randomWays(all.length);
  expect(all.length).toBeGreaterThan(4000);
  expect(all.filter((each: any, index: number) => !isCaught(each, 0, 0) || !isCaught(each, ...ways[index]))).toEqual(
    [],
  );
});

test('a change to a scalar that is updated in place passes', () => {
  const some = cases(false)
    .filter(isClearedBySchema)
    .filter((_: any, index: number) => index % 20 === 0);
  const ways = randomWays(some.length);
  expect(some.length).toBeGreaterThan(1000);
  expect(some.filter((each: any, index: number) => isCaught(each, ...ways[index]))).toEqual([]);
});
