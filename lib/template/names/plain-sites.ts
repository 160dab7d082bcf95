// The places where a name is plain text outside any function, such as `DependsOn` or a hook's `LogicalID`.
import { asList, DataMap, findAt, isMap, Path, valueAt, withValueAt } from '../data/data';
import { typeIn } from '../language/sections';
import { CONNECTOR_ENDS, EVENT_APIS } from '../sam/events';
import { isSamType } from '../sam/schema';
import { isRenaming, NameKind, NameSite, Rewrite } from './name-use';

/** Asked about each name. The path starts at the node that is searched. */
export type AskAboutSite = (name: unknown, kind: NameKind, site: NameSite, path: Path) => Rewrite;

interface PlainSite {
  readonly at: readonly string[];
  readonly kind: NameKind;
  readonly site: NameSite;
}

const sites = (kind: NameKind, site: NameSite, ...paths: string[]): PlainSite[] =>
  paths.map((path) => ({ at: path.split('/'), kind, site }));

const CONDITION_SITES = sites('condition', 'Condition', 'Condition');
const ECS = 'Properties/Applications/*/ECSAttributes';

/** Where a name is plain text outside any function, by section. */
const PLAIN_SITES = new Map<string, PlainSite[]>([
  ['Resources', [...CONDITION_SITES, ...sites('resource', 'DependsOn', 'DependsOn', 'DependsOn/*')]],
  ['Outputs', CONDITION_SITES],
  ['Metadata', sites('parameter', 'interface', 'AWS::CloudFormation::Interface/ParameterGroups/*/Parameters/*')],
  [
    'Hooks',
    sites(
      'resource',
      'hook',
      'Properties/Applications/*/Target/LogicalID',
      `${ECS}/TaskDefinitions/*`,
      `${ECS}/TaskSets/*`,
      `${ECS}/TrafficRouting/*/LogicalID`,
      `${ECS}/TrafficRouting/TargetGroups/*`,
    ),
  ],
]);
const EMBEDDED_CONNECTOR_SITES = [
  ...sites('resource', 'sam', ...CONNECTOR_ENDS.map((end) => `Connectors/*/Properties/${end}`)),
  ...sites('resource', 'DependsOn', 'Connectors/*/DependsOn', 'Connectors/*/DependsOn/*'),
  ...sites('condition', 'Condition', 'Connectors/*/Condition'),
];
const SAM_SITES = sites('resource', 'sam', ...[...EVENT_APIS, ...CONNECTOR_ENDS].map((at) => `Properties/${at}`));
const PARAMETER_LABELS = ['AWS::CloudFormation::Interface', 'ParameterLabels'];

/** Visits the plain names of an element, or of a whole section that has no elements. */
export function rewritePlainSites(section: string, node: unknown, ask: AskAboutSite): unknown {
  let result = rewriteSites(node, PLAIN_SITES.get(section) ?? [], ask);
  if (section === 'Metadata') result = rewriteParameterLabels(result, ask);
  if (section !== 'Resources' || !isMap(node)) return result;
  if (node.Connectors !== undefined) result = rewriteSites(result, EMBEDDED_CONNECTOR_SITES, ask);
  return isSamType(typeIn(node)) ? rewriteSites(result, SAM_SITES, ask) : result;
}

/** Visits the name in an operand such as `{ Condition: IsLive }`. */
export function rewriteConditionOperand(operand: DataMap, ask: AskAboutSite): unknown {
  return rewriteSites(operand, CONDITION_SITES, ask);
}

function rewriteSites(node: unknown, plainSites: readonly PlainSite[], ask: AskAboutSite): unknown {
  let result = node;
  for (const { at, kind, site } of plainSites) {
    if (valueAt(node, at[0] ?? '') === undefined) continue;
    // Backwards, so that dropping an item doesn't move those still to come.
    for (const { path, value } of findAt(node, at).reverse()) {
      const isItem = typeof path.at(-1) === 'number';
      if ((at.at(-1) === '*' && !isItem) || (site === 'sam' && typeof value !== 'string')) continue;
      const rewrite = ask(value, kind, site, path);
      if (rewrite === 'drop')
        result = isItem ? withoutItem(result, path, site === 'DependsOn') : withValueAt(result, path, undefined);
      else if (isRenaming(rewrite)) result = withValueAt(result, path, rewrite.name);
    }
  }
  return result;
}

function rewriteParameterLabels(metadata: unknown, ask: AskAboutSite): unknown {
  const labels = valueAt(metadata, ...PARAMETER_LABELS);
  if (!isMap(labels)) return metadata;
  const entries = Object.entries(labels).flatMap(([name, label]): [string, unknown][] => {
    const rewrite = ask(name, 'parameter', 'interface', [...PARAMETER_LABELS, name]);
    return rewrite === 'drop' ? [] : [[isRenaming(rewrite) ? rewrite.name : name, label]];
  });
  return withValueAt(metadata, PARAMETER_LABELS, Object.fromEntries(entries));
}

function withoutItem(root: unknown, path: Path, dropIfEmpty: boolean): unknown {
  const listPath = path.slice(0, -1);
  const rest = asList(valueAt(root, ...listPath)).filter((_, index) => index !== path.at(-1));
  return withValueAt(root, listPath, dropIfEmpty && rest.length === 0 ? undefined : rest);
}
