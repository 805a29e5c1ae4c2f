// Places the boxes and arrows of a directed graph, with dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';

interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Placed extends Size {
  /** The point of a box is its middle. */
  readonly boxes: (Point & Size)[];
  readonly arrows: Point[][];
}

/** An arrow is a pair of indices into `sizes`. The arrows point down with `TB`, and to the right with `LR`. */
export function place(
  sizes: readonly Size[],
  arrows: readonly (readonly [number, number])[],
  rankdir: 'TB' | 'LR',
): Placed {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir, nodesep: 10, edgesep: 8, ranksep: 40, marginx: 3, marginy: 3 });
  sizes.forEach((size, index) => graph.setNode(String(index), { ...size }));
  for (const [from, to] of arrows) graph.setEdge(String(from), String(to), {});
  layout(graph);
  const { width, height } = graph.graph() as Size;
  const isDownward = rankdir === 'TB';
  const nodes = sizes.map((_, index) => graph.node(String(index)) as Point & Size);
  // The boxes of a column are equally wide, so that no arrow from a short one runs behind a long one.
  const boxes = nodes.map((node) => {
    const column = isDownward ? [node] : nodes.filter(({ x }) => x === node.x);
    return { ...node, width: Math.max(...column.map((each) => each.width)) };
  });
  /** An arrow leaves and meets a box in the middle of a side, where it cannot be taken for one that passes by. */
  const port = ({ x, y, ...size }: Point & Size, toward: Point): Point =>
    isDownward
      ? { x, y: y + (Math.sign(toward.y - y) * size.height) / 2 }
      : { x: x + (Math.sign(toward.x - x) * size.width) / 2, y };
  const lines = arrows.map(([from, to]) => {
    const inner = (graph.edge(String(from), String(to)).points as Point[]).slice(1, -1);
    return [port(boxes[from], inner[0]), ...inner, port(boxes[to], inner[inner.length - 1])];
  });
  return { width, height, boxes, arrows: lines };
}
