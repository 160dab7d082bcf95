// A class renders no function, so the keys in the branches of `Fn.conditionIf` would go out as code wrote them.
import { CfnResource } from 'aws-cdk-lib';
import { comparableName, renderedKey } from '../../cdk/classes/casing';
import { ClassPlace, Layout } from '../../cdk/classes/class-place';
import { renderFields } from '../../cdk/internals/elements';
import { asMap, DataMap, isList } from '../../template/data/data';
import { choiceOf, holdsFunction, isDataMap, mapBranches } from '../../template/language/intrinsics';

export interface Recased {
  readonly fields: DataMap;
  /** The keys that look like fields, and for which the class has no spelling. */
  readonly unconverted: string[];
}

/**
 * Resolved fields, with the keys inside each `Fn::If` as the class would write them at that place. So
 * `{ vpcConfig: If(Live, { subnetIds: [a] }, …) }` becomes `{ vpcConfig: If(Live, { SubnetIds: [a] }, …) }`.
 */
export function recaseChoices(resource: CfnResource, fields: DataMap): Recased {
  const recaser = new ChoiceRecaser();
  const root = new ClassPlace((value) => renderFields(resource, asMap(value)));
  return { fields: asMap(recaser.value(fields, root, false)), unconverted: recaser.unconverted };
}

class ChoiceRecaser {
  readonly unconverted: string[] = [];

  /** Outside a choice the keys stay, since the class is still to render them. */
  value(value: unknown, place: ClassPlace, isInChoice: boolean): unknown {
    if (choiceOf(value) !== undefined) return mapBranches(value, (branch) => this.value(branch, place, true));
    if (!isInChoice && !holdsFunction(value, 'Fn::If')) return value;
    if (isList(value)) return value.map((item) => this.value(item, place.item, isInChoice));
    return isDataMap(value) ? this.map(value, place, isInChoice) : value;
  }

  private map(map: DataMap, place: ClassPlace, isInChoice: boolean): DataMap {
    const layout = place.layoutFor(map);
    if (layout === 'free-form') return map;
    const entries = Object.entries(map).map(([name, value]): [string, unknown] => {
      const found = layout === 'refused' ? undefined : propertyNamed(name, layout);
      const isGivenTwice = found !== undefined && found.key !== name && Object.hasOwn(map, found.key);
      if (found !== undefined && !isGivenTwice)
        return [isInChoice ? found.key : name, this.value(value, found.place, isInChoice)];
      // A key with a capital may be newer than the class.
      if (isInChoice && /^[a-z]/.test(name)) this.unconverted.push(name);
      return [name, value];
    });
    return Object.fromEntries(entries);
  }
}

/** `name` may be the class's or CloudFormation's. */
function propertyNamed(name: string, layout: Layout): { key: string; place: ClassPlace } | undefined {
  const { fields, rendered } = layout;
  if (!fields.has(name) && !Object.hasOwn(rendered, name)) return undefined;
  const field = fields.has(name) ? name : [...fields].find((each) => comparableName(each) === comparableName(name));
  const key = renderedKey(name, rendered);
  return field === undefined || key === undefined ? undefined : { key, place: layout.placeOf(field, key) };
}
