import { Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../../cdk/internals/elements';
import { replaceData } from '../../template/data/data';
import { callOf, holdsFunction } from '../../template/language/intrinsics';
import { Evaluator, Unknown } from '../../template/model/evaluator';
import { rewriteValue, usesInValue } from '../../template/names/names';
import { ENVIRONMENT_NAMES, environmentValue, stated } from './environments';
import { Namespace } from './namespace';

/** Whether a resolved value means the same in every stack of an account and region, and holds no import. */
export function isPortable(value: unknown): boolean {
  const imports = holdsFunction(value, 'Fn::ImportValue', 'Fn::GetStackOutput');
  return !imports && usesInValue('Outputs', value).every(({ name }) => ENVIRONMENT_NAMES.includes(name));
}

/**
 * The name of an export in a form that any stack can write; `undefined` if only a deployment can tell it. In the stack
 * `shop`, `!Sub '${AWS::StackName}-topic'` gives `shop-topic`.
 */
export function portableName(written: unknown, namespace: Namespace): unknown {
  const { stack } = namespace;
  const name: unknown = stack.resolve(rewriteValue('Outputs', written, namespace.rename));
  if (isPortable(name)) return name;
  const evaluator = evaluatorFor(namespace);
  const known = evaluator.known(name);
  if (!(known instanceof Unknown)) return known;
  const lookedUp = replaceData(name, (part) => {
    const found = callOf(part)?.name === 'Fn::FindInMap' ? evaluator.known(part) : undefined;
    return found instanceof Unknown ? undefined : found;
  });
  const given = statedValuesOf(stack);
  const partly = rewriteValue('Outputs', lookedUp, (use) =>
    given.has(use.name) ? { value: given.get(use.name) } : undefined,
  );
  return isPortable(partly) ? partly : undefined;
}

/** For values as the stack's template has them. It knows the include's mappings, and what the stack states. */
export function evaluatorFor({ stack, members }: Namespace): Evaluator {
  const mappingNamed = (id: string): unknown =>
    members.find(({ entry, element }) => entry.section === 'Mappings' && logicalIdOf(element) === id)?.resolved();
  return new Evaluator(mappingNamed, statedValuesOf(stack));
}

function statedValuesOf(stack: Stack): Map<string, unknown> {
  const values = [
    ['AWS::StackName', stated(stack.stackName)],
    ...ENVIRONMENT_NAMES.map((name) => [name, environmentValue(stack, name)] as const),
  ] as const;
  return new Map(values.filter(([, value]) => value !== undefined));
}
