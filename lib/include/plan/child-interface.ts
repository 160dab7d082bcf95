import { asText, valueAt } from '../../template/data/data';
import { didYouMean } from '../../template/diagnostics/nearest';
import { keyOf } from '../../template/diagnostics/place';
import { callOf, isDataMap } from '../../template/language/intrinsics';
import { defaultOf, typeOf } from '../../template/model/attributes';
import { ElementEntry, placeOf } from '../../template/model/entry';
import { isListType } from '../../template/model/parameters';
import { Plan } from './plan';

export function declaresOutput({ template, scope, transforms }: Plan, name: string): boolean {
  return (
    template.elements.Outputs.has(name) ||
    transforms.mayDeclare('Outputs') ||
    scope.loopYielding('Outputs', name) !== undefined
  );
}

/** Warns where a parent passes or reads what its child doesn't declare. */
export function checkInterface(parent: Plan, entry: ElementEntry, child: Plan): void {
  const { report } = parent;
  const { file } = child.template.place.source;
  const declared = child.template.elements.Parameters;
  const properties = valueAt(entry.node, 'Properties') ?? {};
  const passed = valueAt(properties, 'Parameters') ?? {};
  if (isDataMap(properties) && isDataMap(passed) && !Object.keys(passed).some((key) => key.startsWith('Fn::'))) {
    for (const [name, value] of Object.entries(passed).filter(([key]) => !child.replacedParameters.has(key))) {
      const place = keyOf(entry.place, 'Properties', 'Parameters', name);
      const call = callOf(value);
      const isList =
        Array.isArray(value) ||
        (call?.name === 'Ref' && isListType(typeOf(parent.template.elements.Parameters.get(asText(call.argument)))));
      if (!declared.has(name)) {
        const message = `'${entry.name}' passes the parameter '${name}', which ${file} does not declare${didYouMean(name, declared.keys())}`;
        report.add('NESTED_MISMATCH', place, message);
      } else if (isList) {
        const message = `'${entry.name}' passes a list as the parameter '${name}', but a nested stack takes only text; use Fn::Join`;
        report.add('NESTED_MISMATCH', place, message);
      }
    }
    for (const [name, parameter] of declared) {
      if (Object.hasOwn(passed, name) || defaultOf(parameter) !== undefined) continue;
      const message = `'${entry.name}' does not pass the parameter '${name}', which has no default in ${file}`;
      report.add('NESTED_MISMATCH', keyOf(entry.place), message);
    }
  }
  for (const user of parent.template.entries) {
    for (const use of user.uses.filter(({ name, kind }) => name === entry.name && kind === 'resource')) {
      const output = typeof use.attribute === 'string' ? /^Outputs\.(\w+)$/.exec(use.attribute)?.[1] : undefined;
      if (output === undefined || declaresOutput(child, output)) continue;
      const message = `${file} has no output '${output}'${didYouMean(output, child.template.elements.Outputs.keys())}`;
      report.add('NESTED_MISMATCH', placeOf(user, use), message);
    }
  }
}
