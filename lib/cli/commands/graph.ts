import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { didYouMean } from '../../template/diagnostics/nearest';
import { isResource } from '../../template/model/entry';
import { Planner, planner } from '../common/planner';
import { printLine, printWarning } from '../common/terminal';
import { Call, choice, existingPath, ExitCode, UsageError } from '../common/usage';
import { buildGraph, Family } from '../generate/build-graph';
import { drawGraph } from '../generate/draw-graph';
import { focusOn, Graph, GraphNode } from '../generate/graph';

/** Mermaid's own limits, unless its host raises them. */
const MERMAID_EDGES = 500;
const MERMAID_CHARACTERS = 50_000;

export function run(call: Call): ExitCode {
  const format = choice(call, 'format', ['mermaid', 'dot']);
  // A cycle is just what a picture helps to find, so one is allowed.
  const planOf = planner({ expandLoops: true, allowCyclicalReferences: true });
  const whole = buildGraph(familyOf(existingPath(call.operands[0]), [], planOf));
  const name = call.value('focus');
  const graph = name === undefined ? whole : focusOn(whole, nodeNamed(name, whole));
  const text = drawGraph(graph, format);
  printLine(text);
  if (format === 'mermaid' && (graph.edges.length > MERMAID_EDGES || text.length > MERMAID_CHARACTERS))
    printWarning('this graph is larger than Mermaid draws by default; use --focus, or --format dot');
  return 0;
}

function familyOf(templateFile: string, ancestors: readonly string[], planOf: Planner): Family {
  const plan = planOf(templateFile);
  const lineage = [...ancestors, realpathSync(templateFile)];
  const children = new Map<string, Family>();
  for (const { entry, upload, place, value } of plan.pathProperties) {
    if (upload !== 'template' || !isResource(entry)) continue;
    const file = resolve(place.source.directory, value);
    if (existsSync(file) && statSync(file).isFile() && !lineage.includes(realpathSync(file)))
      children.set(entry.name, familyOf(file, lineage, planOf));
  }
  return { plan, children };
}

/** A resource of a child needs its stack's name only if another has its own. */
function nodeNamed(name: string, { nodes }: Graph): GraphNode {
  const pathOf = ({ path }: GraphNode): string => path.join('/');
  const exact = nodes.find((node) => pathOf(node) === name);
  const [found, ...others] = exact === undefined ? nodes.filter(({ path }) => path.at(-1) === name) : [exact];
  if (found === undefined)
    throw new UsageError(`--focus names '${name}', which is no resource${didYouMean(name, nodes.map(pathOf))}`);
  if (others.length > 0)
    throw new UsageError(`--focus '${name}' may mean ${[found, ...others].map(pathOf).join(' or ')}`);
  return found;
}
