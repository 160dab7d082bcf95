// The dependencies that SAM adds. Each one here is certain, and test/external/references holds it to the translator.
import { asMap, asText, valueAt } from '../data/data';
import { keyOf } from '../diagnostics/place';
import { IMPLICIT_APIS } from '../language/sam-names';
import { isSamType } from '../language/sam-types';
import { propertiesOf, typeOf } from '../model/attributes';
import { ElementEntry } from '../model/entry';
import { SAM } from '../model/transforms';
import { bindingUses, certainUses, Edge, edgeOf } from './edges';
import { Checked } from './references';

/** The properties of a function or state machine that go into the role which SAM generates for it. */
const ROLE_PROPERTIES = ['Policies', 'PermissionsBoundary', 'RolePath', 'AssumeRolePolicyDocument'];

/** For each type of event, the property naming a resource that SAM writes the function into. */
const CALLERS = new Map([
  ['S3', 'Bucket'],
  ['Cognito', 'UserPool'],
  ['Api', 'RestApiId'],
  ['HttpApi', 'ApiId'],
]);

/** The edges to and from what SAM generates, and those that it adds between declared resources. */
export function samEdges(checked: Checked): Edge[] {
  if (!checked.transforms.declared.has(SAM)) return [];
  return [...checked.template.elements.Resources.values()].flatMap((entry) => [
    ...edgesToGenerated(entry, checked),
    ...roleEdges(entry, checked),
    ...eventEdges(entry, checked),
  ]);
}

/** A function's alias, version and URL need the function, and an API's stage needs the API. */
function edgesToGenerated(entry: ElementEntry, checked: Checked): Edge[] {
  return bindingUses(entry, checked).flatMap((use) => {
    const target = use.kind === 'value' || use.kind === 'resource' ? checked.scope.find(use.kind, use.name) : undefined;
    if (target?.origin !== 'derived' && target?.origin !== 'generated') return [];
    // SAM puts what an embedded connector generates in the place of its name.
    if (target.origin === 'derived' && valueAt(target.entry.node, 'Connectors', target.suffix) !== undefined) return [];
    const owner =
      target.origin === 'derived' ? target.entry.name : IMPLICIT_APIS.find(({ id }) => use.name.startsWith(id))?.id;
    const needsOwner =
      owner !== undefined &&
      /^(Alias\w*|Version[0-9a-f]{10}|Url|\w*Stage)$/.test(use.name.slice(owner.length)) &&
      !use.name.endsWith('Role');
    return [edgeOf(entry, use), ...(needsOwner ? [edgeOf(entry, use, use.name, owner)] : [])];
  });
}

function roleEdges(entry: ElementEntry, checked: Checked): Edge[] {
  if (!/^AWS::Serverless::(Function|StateMachine)$/.test(typeOf(entry)) || propertiesOf(entry).Role !== undefined)
    return [];
  return certainUses(entry, checked)
    .filter(({ kind, path }) => kind !== 'condition' && kind !== 'mapping' && ROLE_PROPERTIES.includes(String(path[1])))
    .filter(({ name }) => checked.template.elements.Resources.has(name))
    .map((use) => edgeOf(entry, use, `${entry.name}Role`));
}

function eventEdges(entry: ElementEntry, { template }: Checked): Edge[] {
  if (typeOf(entry) !== 'AWS::Serverless::Function') return [];
  return Object.entries(asMap(propertiesOf(entry).Events)).flatMap(([key, event]) => {
    const type = asText(valueAt(event, 'Type'));
    const property = CALLERS.get(type);
    if (property === undefined) return [];
    const named = valueAt(event, 'Properties', property);
    const from =
      named === undefined ? IMPLICIT_APIS.find((api) => api.type === type)?.id : (valueAt(named, 'Ref') ?? named);
    if (typeof from !== 'string') return [];
    const isWritable = named === undefined || isWrittenBySam(template.elements.Resources.get(from));
    return isWritable ? { from, to: entry.name, entry, place: keyOf(entry.place, 'Properties', 'Events', key) } : [];
  });
}

/** SAM leaves an API alone whose definition it didn't write itself. */
function isWrittenBySam(caller: ElementEntry | undefined): boolean {
  if (caller === undefined) return false;
  if (['AWS::S3::Bucket', 'AWS::Cognito::UserPool'].includes(typeOf(caller))) return true;
  const { DefinitionUri: file, DefinitionBody: body } = propertiesOf(caller);
  return isSamType(typeOf(caller)) && file === undefined && body === undefined;
}
