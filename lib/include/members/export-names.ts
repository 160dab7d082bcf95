import { logicalIdOf } from '../../cdk/internals';
import { replaceData } from '../../template/data/data';
import { callOf, forEachFunctionKey } from '../../template/language/intrinsics';
import { rewriteValue, usesInValue } from '../../template/language/names';
import { Known, knownValue, Unknown } from '../../template/model/known-values';
import { ENVIRONMENT_NAMES, environmentValue, stated } from './environments';
import { Namespace } from './namespace';

/** Whether a resolved value means the same in every stack of an account and region, and holds no import. */
export function isPortable(value: unknown): boolean {
  let imports = false;
  forEachFunctionKey(value, (key) => (imports ||= key === 'Fn::ImportValue' || key === 'Fn::GetStackOutput'));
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
  const facts = knownOf(namespace);
  const known = knownValue(name, facts);
  if (!(known instanceof Unknown)) return known;
  const lookedUp = replaceData(name, (part) => {
    const found = callOf(part)?.name === 'Fn::FindInMap' ? knownValue(part, facts) : undefined;
    return found instanceof Unknown ? undefined : found;
  });
  const partly = rewriteValue('Outputs', lookedUp, (use) =>
    facts.parameters.has(use.name) ? { value: facts.parameters.get(use.name) } : undefined,
  );
  return isPortable(partly) ? partly : undefined;
}

function knownOf({ stack, members }: Namespace): Known {
  const values = [
    ['AWS::StackName', stated(stack.stackName)],
    ...ENVIRONMENT_NAMES.map((name) => [name, environmentValue(stack, name)] as const),
  ] as const;
  return {
    parameters: new Map(values.filter(([, value]) => value !== undefined)),
    mapping: (id) =>
      members.find(({ entry, element }) => entry.section === 'Mappings' && logicalIdOf(element) === id)?.resolved(),
  };
}
