import { Place } from '../diagnostics/place';
import { isTextSite, NameUse } from '../language/name-use';
import { typeOf } from '../model/attributes';
import { ElementEntry, placeOf } from '../model/entry';
import { LANGUAGE_EXTENSIONS } from '../model/transforms';
import { Checked } from './references';

/** That CloudFormation creates `to` before `from`, and the place in the template that makes it so. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly entry: ElementEntry;
  readonly place: Place;
}

/** Properties that SAM moves to resources of their own, so that the main resource doesn't depend on them. */
const MOVED_BY_SAM = new Map([
  [
    'AWS::Serverless::Function',
    /^(Events|DeploymentPreference|EventInvokeConfig|FunctionUrlConfig|ProvisionedConcurrencyConfig|AutoPublish\w+|VersionDescription)$/,
  ],
  ['AWS::Serverless::StateMachine', /^(Events|DeploymentPreference|AutoPublishAlias)$/],
  ['AWS::Serverless::WebFunction', /^(?!FunctionName$)/],
  ['AWS::Serverless::Api', /^(?!Name$|Definition)/],
  ['AWS::Serverless::HttpApi', /^(?!Name$|Definition)/],
  ['AWS::Serverless::WebSocketApi', /^(?!Name$)/],
  ['AWS::Serverless::GraphQLApi', /^(?!Name$)/],
  ['AWS::Serverless::Connector', /^/],
]);

/** The references of a resource or condition to others that the template declares. */
export function declaredEdges(entry: ElementEntry, checked: Checked): Edge[] {
  return bindingUses(entry, checked).flatMap((use) => {
    const target = checked.scope.find(use.kind, use.name);
    return target?.origin === 'declared' && target.entry.section === entry.section ? edgeOf(entry, use) : [];
  });
}

export function edgeOf(entry: ElementEntry, use: NameUse, from = entry.name, to = use.name): Edge {
  return { from, to, entry, place: placeOf(entry, use) };
}

/** The names that an element still refers to, for certain, once the transforms have run. */
export function bindingUses(entry: ElementEntry, checked: Checked): NameUse[] {
  const moved = MOVED_BY_SAM.get(typeOf(entry));
  return certainUses(entry, checked).filter(
    ({ path: [attribute, property] }) =>
      attribute !== 'Connectors' && !(attribute === 'Properties' && moved?.test(String(property))),
  );
}

/** A module is several resources, and a macro or the language extensions may drop a reference. */
export function certainUses(entry: ElementEntry, { transforms, dehydrated }: Checked): NameUse[] {
  if ((entry.section === 'Resources' && dehydrated.has(entry.name)) || typeOf(entry).endsWith('::MODULE')) return [];
  const mayGo = ({ path }: NameUse): boolean =>
    path.includes('Fn::Transform') || (path.includes('Fn::If') && transforms.declared.has(LANGUAGE_EXTENSIONS));
  return entry.uses.filter((use) => use.pattern === undefined && !isTextSite(use.site) && !mayGo(use));
}
