// Nodes are numbered, so a template's names occur only in labels, where they are escaped.
import { printable } from '../../template/diagnostics/format';
import { Graph, GraphEdge, GraphNode, isWithin } from './graph';

/** How a format writes each part of a graph. */
interface Notation {
  readonly start: readonly string[];
  readonly end: readonly string[];
  node(id: string, lines: string[], style: { isConditional: boolean; isFocus: boolean }): string[];
  group(id: string, title: string, body: string[]): string[];
  edge(from: string, to: string, edge: GraphEdge): string;
}

const FOCUS_COLOUR = '#ffe08a';

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Mermaid reads HTML, Markdown and icons in a label, but not in an entity. Only an invisible space keeps `$$` from starting a formula. */
const mermaidText = (text: string): string =>
  printable(text)
    .replace(/\$(?=\$)/g, '$&\u200b')
    .replace(/::(?=[A-Z])|[^A-Za-z0-9 ,]/gu, (found) => (found === '::' ? found : `#${found.codePointAt(0) ?? 32};`));

const MERMAID: Notation = {
  start: ['flowchart LR'],
  end: [
    '  classDef conditional stroke-dasharray: 5 4',
    `  classDef focus fill:${FOCUS_COLOUR},color:#000,stroke-width:3px`,
  ],
  node: (id, lines, { isConditional, isFocus }) => [
    `${id}["${lines.map(mermaidText).join('<br>')}"]${isConditional ? ':::conditional' : ''}`,
    ...(isFocus ? [`class ${id} focus`] : []),
  ],
  group: (id, title, body) => [`subgraph ${id}group ["${mermaidText(title)}"]`, ...indented(body), 'end'],
  edge: (from, to, { isOrderOnly, label }) =>
    `${from} ${isOrderOnly ? '-.->' : '-->'}${label === undefined ? '' : `|"${mermaidText(label)}"|`} ${to}`,
};

const dotText = (text: string): string => printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');

const DOT: Notation = {
  start: [
    'digraph {',
    ...indented([
      'graph [rankdir=LR, fontname=Helvetica]',
      'node [shape=box, fontname=Helvetica, fontsize=11]',
      'edge [fontname=Helvetica, fontsize=10]',
    ]),
  ],
  end: ['}'],
  node: (id, lines, { isConditional, isFocus }) => [
    `${id} [label="${lines.map(dotText).join('\\n')}", style="filled${isConditional ? ',dashed' : ''}", fillcolor="${isFocus ? FOCUS_COLOUR : '#f2f2ff'}"]`,
  ],
  group: (id, title, body) => [`subgraph cluster_${id} {`, ...indented([`label="${dotText(title)}"`, ...body]), '}'],
  edge: (from, to, { isOrderOnly, label }) =>
    `${from} -> ${to}${isOrderOnly ? ' [style=dotted]' : ''}${label === undefined ? '' : ` [label="${dotText(label)}"]`}`,
};

export function drawGraph({ nodes, edges, focus }: Graph, format: 'mermaid' | 'dot'): string {
  const notation = format === 'dot' ? DOT : MERMAID;
  const ids = new Map(nodes.map((node, index) => [node, `n${index}`]));
  const idOf = (node: GraphNode): string => ids.get(node) ?? '';
  const draw = (node: GraphNode): string[] => {
    const { path, type, condition, construct, isGroup } = node;
    const name = path.at(-1) ?? '';
    const lines = [
      name,
      type,
      ...(condition === undefined ? [] : [`if ${condition}`]),
      ...(construct === undefined ? [] : [`ejected to ${construct}`]),
    ];
    const own = notation.node(idOf(node), lines, { isConditional: condition !== undefined, isFocus: node === focus });
    if (!isGroup) return own;
    const members = nodes.filter((each) => each.path.length === path.length + 1 && isWithin(each, node));
    return notation.group(idOf(node), name, [...own, ...members.flatMap(draw)]);
  };
  const body = [
    ...nodes.filter(({ path }) => path.length === 1).flatMap(draw),
    ...edges.map((edge) => notation.edge(idOf(edge.from), idOf(edge.to), edge)),
  ];
  return [...notation.start, ...indented(body), ...notation.end].join('\n');
}
