import { groupBy } from '../data/data';
import { Report } from '../diagnostics/report';
import { declaredEdges, Edge } from './edges';
import { Checked } from './references';

/** Reports each cycle among resources or conditions that no transform can remove. */
export function checkCycles(checked: Checked, allowAmongResources: boolean, report: Report): void {
  const sections = allowAmongResources ? (['Conditions'] as const) : (['Conditions', 'Resources'] as const);
  for (const section of sections.filter((name) => !checked.transforms.isRewritten(name))) {
    const edges = [...checked.template.elements[section].values()].flatMap((entry) => declaredEdges(entry, checked));
    for (const cycle of findCycles(edges)) {
      const remedy =
        section === 'Resources' ? "; remove one of these references, or set 'allowCyclicalReferences'" : '';
      const message = `${section.toLowerCase()} depend on each other in a cycle: ${formatCycle(cycle)}${remedy}`;
      report.add('CYCLE', (cycle[0] as Edge).place, message);
    }
  }
}

export function formatCycle(cycle: readonly Edge[]): string {
  const names = [cycle[0]?.from, ...cycle.map(({ to }) => to)];
  return (names.length > 30 ? [...names.slice(0, 15), '...', ...names.slice(-15)] : names).join(' -> ');
}

/** The shortest cycle that starts with `first`, if there is one. */
export function cycleThrough(first: Edge, edges: ReadonlyMap<string, readonly Edge[]>): Edge[] | undefined {
  const reachedBy = new Map([[first.to, first]]);
  for (const name of reachedBy.keys()) {
    for (const edge of edges.get(name) ?? []) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
  }
  const backwards: Edge[] = [];
  for (let edge = reachedBy.get(first.from); edge !== undefined; edge = reachedBy.get(edge.from)) {
    backwards.push(edge);
    if (edge === first) return backwards.reverse();
  }
  return undefined;
}

export function byStart(edges: readonly Edge[]): Map<string, Edge[]> {
  return groupBy(edges, ({ from }) => from);
}

/** Cycles that share no element. The search keeps its own stack, as a chain of references can be thousands long. */
export function findCycles(all: readonly Edge[]): Edge[][] {
  const grouped = byStart(all);
  const edgesOf = (name: string): Edge[] => grouped.get(name) ?? [];
  const cycles: Edge[][] = [];
  const depths = new Map<string, number | 'done'>();
  for (const start of grouped.keys()) {
    if (depths.has(start)) continue;
    const trail = [{ name: start, edges: edgesOf(start), next: 0 }];
    depths.set(start, 0);
    let reportedUpTo = -1;
    for (let top = trail.at(-1); top !== undefined; top = trail.at(-1)) {
      const edge = top.edges[top.next++];
      const depth = edge && depths.get(edge.to);
      if (edge === undefined) {
        depths.set(top.name, 'done');
        trail.pop();
        reportedUpTo = Math.min(reportedUpTo, trail.length - 1);
      } else if (depth === undefined) {
        depths.set(edge.to, trail.length);
        trail.push({ name: edge.to, edges: edgesOf(edge.to), next: 0 });
      } else if (depth !== 'done' && depth > reportedUpTo) {
        cycles.push(trail.slice(depth).flatMap(({ edges, next }) => edges[next - 1] ?? []));
        reportedUpTo = trail.length - 1;
      }
    }
  }
  return cycles;
}
