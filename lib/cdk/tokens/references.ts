import { CfnElement, CfnParameter, CfnResource, IResolvable, Token, Tokenization } from 'aws-cdk-lib';
import { DataMap } from '../../template/data/data';

const attributeFields = new Map<unknown, Map<string, string>>();

/** The CDK's reference to a parameter, a resource or an attribute. */
export function referenceTo(element: CfnElement, attribute: unknown): IResolvable | undefined {
  if (element instanceof CfnParameter) return element.value;
  const resource = element as CfnResource;
  if (attribute === undefined) return Tokenization.reverse(resource.ref);
  if (typeof attribute !== 'string') return resource.getAtt(Token.asString(attribute));
  // The CDK keeps the first reference that it makes to an attribute, and only the `attr` field knows if it is a list.
  const field = fieldsOfAttributes(resource).get(attribute.replace(/[^A-Za-z0-9]/g, '').toLowerCase());
  if (field !== undefined) Reflect.get(resource as unknown as DataMap, field);
  return resource.getAtt(attribute);
}

function fieldsOfAttributes(resource: CfnResource): Map<string, string> {
  const prototype: unknown = Object.getPrototypeOf(resource);
  let fields = attributeFields.get(prototype);
  if (fields === undefined) {
    const names = Object.getOwnPropertyNames(prototype).filter((name) => name.startsWith('attr'));
    attributeFields.set(
      prototype,
      (fields = new Map(names.map((name) => [name.slice('attr'.length).toLowerCase(), name]))),
    );
  }
  return fields;
}
