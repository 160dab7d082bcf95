import { startsWith } from '../../template/data/data';

/** A resource, or a loop that stays as written. */
export interface GraphNode {
  /** The names of its nested stacks, and then its own. */
  readonly path: readonly string[];
  readonly type: string;
  readonly condition?: string;
  /** For a cut resource, the class that makes it. What it refers to is not in the template. */
  readonly construct?: string;
  /** Whether it is a stack whose resources are drawn with it. */
  readonly isGroup: boolean;
}

/** That `from` refers to `to`. */
export interface GraphEdge {
  readonly from: GraphNode;
  readonly to: GraphNode;
  /** Whether a `DependsOn` is all that links them. */
  readonly isOrderOnly: boolean;
  /** Such as `if IsLive`, where the reference is only in branches of `Fn::If`; `in a script`; or `maybe`. */
  readonly label?: string;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly focus?: GraphNode;
}

/** Whether `node` is `outer`, or inside it. */
export function isWithin(node: GraphNode, outer: GraphNode): boolean {
  return startsWith(node.path, outer.path);
}

/** One resource with its neighbours. A nested stack counts with all that is in it. */
export function focusOn({ nodes, edges }: Graph, focus: GraphNode): Graph {
  const kept = edges.filter(({ from, to }) => isWithin(from, focus) || isWithin(to, focus));
  const shown = [...nodes.filter((node) => isWithin(node, focus)), ...kept.flatMap(({ from, to }) => [from, to])];
  return { nodes: nodes.filter((node) => shown.some((each) => isWithin(each, node))), edges: kept, focus };
}
