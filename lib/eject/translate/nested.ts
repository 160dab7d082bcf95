// A stack resource whose child is loaded, as an instance of the child's class.
import { asMap, isList, valueAt, withoutKeys, withValueAt } from '../../template/data/data';
import { typeIn } from '../../template/language/sections';
import { nameOf } from '../../template/model/entry';
import { isSamType } from '../../template/sam/schema';
import { assign, call, construct, core, declare, helper, invoke, member, read, run, scalar } from '../code/build';
import { Expression, Statement } from '../code/tree';
import { Struct, TEXT } from '../shapes/shape';
import { attributeStatements, override } from './attributes';
import { Inserted } from './forms';
import { fitProperties, resourceCode } from './resources';
import { Site, Written } from './site';
import { Unit } from './unit';

const PROPS: Struct = new Map([
  ['parameters', { name: 'parameters', isRequired: false, shape: { map: TEXT } }],
  ['notificationarns', { name: 'notificationArns', isRequired: false, shape: { list: TEXT } }],
]);

/** `childId` is the construct ID of the nested stack. */
export function nestedCode(site: Site, child: Unit, childId: string): Written | undefined {
  const name = scalar(nameOf(site.entry) ?? '');
  const childClass: Expression = { kind: 'import', module: child.module, name: child.className };
  if (isSamType(typeIn(site.node))) {
    const location = call(helper('applicationLocation'), name, construct(childClass, childId, []));
    return resourceCode({
      ...site,
      node: withValueAt(site.node, ['Properties', 'Location'], new Inserted({ text: location })),
    });
  }
  const properties = withoutKeys(asMap(valueAt(site.node, 'Properties')), ['TemplateURL']);
  const setters = new Map<string, Statement[]>();
  for (const [key, setter] of Object.entries({ TimeoutInMinutes: timeout, Tags: tags })) {
    const isWanted = properties[key] !== undefined && !site.plainness.isOverridden('Properties', key);
    const statements = isWanted ? setter(site, properties[key]) : undefined;
    if (statements !== undefined) setters.set(key, statements);
  }
  const fit = fitProperties(site, withoutKeys(properties, [...setters.keys()]), PROPS);
  if (fit === undefined) return undefined;
  const statements = [
    declare(site.variable, call(helper('stackResource'), name, construct(childClass, childId, fit.code))),
    ...[...setters.values()].flat(),
    ...fit.left.map((path) => override(site, path)),
    ...attributeStatements(site),
  ];
  return { statements, type: core('CfnStack'), plain: fit.left, hasLogicalId: true };
}

function timeout({ variable, values }: Site, minutes: unknown): Statement[] | undefined {
  const path = ['Properties', 'TimeoutInMinutes'];
  const item = values.fitWhole(minutes, { number: true }, path);
  return item && [assign(member(read(variable), 'timeoutInMinutes'), item.value, path)];
}

/** On the resource, since `Tags.of` would also write them into the child's template. */
function tags({ variable, values }: Site, written: unknown): Statement[] | undefined {
  if (!isList(written) || written.length === 0) return undefined;
  const calls = written.map((tag, index) => {
    const path = ['Properties', 'Tags', index];
    const [key, value] = ['Key', 'Value'].map((part) =>
      values.fitWhole(valueAt(tag, part) ?? null, TEXT, [...path, part]),
    );
    return key && value && run(invoke(member(read(variable), 'tags'), 'setTag', key, value), path);
  });
  return calls.every((each) => each !== undefined) ? calls : undefined;
}
