import { Report } from '../diagnostics/report';
import { isTextSite, NameUse } from '../language/name-use';
import { typeOf } from '../model/attributes';
import { ElementEntry, placeOf } from '../model/entry';
import { LANGUAGE_EXTENSIONS } from '../model/transforms';
import { Checked } from './references';

/** Properties that SAM moves to resources of their own, so that the main resource doesn't depend on them. */
const MOVED_BY_SAM = new Map([
  [
    'AWS::Serverless::Function',
    /^(Events|DeploymentPreference|EventInvokeConfig|FunctionUrlConfig|ProvisionedConcurrencyConfig|AutoPublish\w+|VersionDescription)$/,
  ],
  ['AWS::Serverless::StateMachine', /^(Events|DeploymentPreference|AutoPublishAlias)$/],
  ['AWS::Serverless::Api', /^(?!Name$|Definition)/],
  ['AWS::Serverless::HttpApi', /^(?!Name$|Definition)/],
  ['AWS::Serverless::WebSocketApi', /^(?!Name$)/],
  ['AWS::Serverless::GraphQLApi', /^(?!Name$)/],
  ['AWS::Serverless::Connector', /^/],
]);

interface Edge {
  readonly from: ElementEntry;
  readonly use: NameUse;
  readonly to: ElementEntry;
}

/** Reports each cycle among resources or conditions that no transform can remove. */
export function checkCycles(checked: Checked, allowAmongResources: boolean, report: Report): void {
  const { elements } = checked.template;
  const sections = allowAmongResources ? (['Conditions'] as const) : (['Conditions', 'Resources'] as const);
  for (const section of sections.filter((name) => !checked.transforms.isRewritten(name))) {
    for (const cycle of findCycles(elements[section].values(), (entry) => edgesFrom(entry, checked))) {
      const [first] = cycle;
      if (first === undefined) continue;
      const names = [first.from.name, ...cycle.map(({ to }) => to.name)];
      const chain = (names.length > 30 ? [...names.slice(0, 15), '...', ...names.slice(-15)] : names).join(' -> ');
      const remedy =
        section === 'Resources' ? "; remove one of these references, or set 'allowCyclicalReferences'" : '';
      report.add(
        'CYCLE',
        placeOf(first.from, first.use),
        `${section.toLowerCase()} depend on each other in a cycle: ${chain}${remedy}`,
      );
    }
  }
}

function edgesFrom(from: ElementEntry, { scope, transforms, dehydrated }: Checked): Edge[] {
  if (from.section === 'Resources' && dehydrated.has(from.name)) return [];
  const moved = MOVED_BY_SAM.get(typeOf(from));
  const edges: Edge[] = [];
  for (const use of from.uses) {
    if (use.pattern !== undefined || isTextSite(use.site)) continue;
    const target = scope.find(use.kind, use.name);
    if (target?.origin !== 'declared' || target.entry.section !== from.section) continue;
    const [attribute, property] = use.path;
    if (attribute === 'Connectors' || (attribute === 'Properties' && moved?.test(String(property)))) continue;
    // A module is several resources, and a macro or the language extensions may drop the reference.
    if (typeOf(from).endsWith('::MODULE') || use.path.includes('Fn::Transform')) continue;
    if (use.path.includes('Fn::If') && transforms.declared.has(LANGUAGE_EXTENSIONS)) continue;
    edges.push({ from, use, to: target.entry });
  }
  return edges;
}

/** Cycles that share no entry. The search keeps its own stack, as a chain of references can be thousands long. */
function findCycles(entries: Iterable<ElementEntry>, edgesOf: (entry: ElementEntry) => Edge[]): Edge[][] {
  const cycles: Edge[][] = [];
  const depths = new Map<ElementEntry, number | 'done'>();
  for (const start of entries) {
    if (depths.has(start)) continue;
    const trail = [{ entry: start, edges: edgesOf(start), next: 0 }];
    depths.set(start, 0);
    let reportedUpTo = -1;
    for (let top = trail.at(-1); top !== undefined; top = trail.at(-1)) {
      const edge = top.edges[top.next++];
      const depth = edge && depths.get(edge.to);
      if (edge === undefined) {
        depths.set(top.entry, 'done');
        trail.pop();
        reportedUpTo = Math.min(reportedUpTo, trail.length - 1);
      } else if (depth === undefined) {
        depths.set(edge.to, trail.length);
        trail.push({ entry: edge.to, edges: edgesOf(edge.to), next: 0 });
      } else if (depth !== 'done' && depth > reportedUpTo) {
        cycles.push(trail.slice(depth).flatMap(({ edges, next }) => edges[next - 1] ?? []));
        reportedUpTo = trail.length - 1;
      }
    }
  }
  return cycles;
}
