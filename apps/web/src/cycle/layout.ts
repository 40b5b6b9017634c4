import dagre from '@dagrejs/dagre';
import type { Cycle } from '../api/client.js';

export const NODE = { width: 212, height: 88 };
export const KINDS = ['sequence', 'decomposition', 'precedence'] as const;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Layout {
  readonly width: number;
  readonly height: number;
  /** Top left corners, in reading order. */
  readonly nodes: readonly (Point & { id: string })[];
  readonly edges: readonly { kind: string; path: string }[];
}

function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, at) => {
      const last = points[at - 1];
      return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join('');
}

/** Lays out the graph left to right in the order of work: each step before the next, children before their parent. */
export function layOut(ids: readonly string[], relationships: Cycle['relationships']): Layout {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 64, edgesep: 14, marginx: 8, marginy: 8 });
  // Ids are replaced by safe keys: dagre uses them as object keys, and an id could be `__proto__`.
  const keys = new Map(ids.map((id, at) => [id, `n${at}`]));
  for (const key of keys.values()) graph.setNode(key, { ...NODE });
  const links = relationships.flatMap(({ type, relating, related }) => {
    const [from, to] = (type === 'decomposition' ? [related, relating] : [relating, related]).map((id) =>
      keys.get(id),
    );
    return from && to && from !== to && KINDS.some((kind) => kind === type)
      ? [{ v: from, w: to, name: type }]
      : [];
  });
  for (const link of links) graph.setEdge(link, {});
  dagre.layout(graph);
  const centre = (key = ''): Point => graph.node(key) as Point;
  const side = (key: string, sign: number): Point => ({
    x: centre(key).x + (sign * NODE.width) / 2,
    y: centre(key).y,
  });
  const pointsOf = (link: (typeof links)[number]): Point[] =>
    (graph.edge(link) as { points: Point[] }).points;
  const { width = 0, height = 0 } = graph.graph() as Partial<Layout>;
  // dagre's size leaves out edges that pass outside the nodes.
  const heights = links.flatMap((link) => pointsOf(link).map(({ y }) => y + 8));
  return {
    width,
    height: heights.reduce((max, one) => Math.max(max, one), height),
    nodes: ids
      .map((id) => ({
        id,
        x: centre(keys.get(id)).x - NODE.width / 2,
        y: centre(keys.get(id)).y - NODE.height / 2,
      }))
      .sort((one, other) => one.x - other.x || one.y - other.y),
    edges: links.map((link) => {
      const between = pointsOf(link)
        .slice(2, -2)
        .filter((_, at) => at % 2 === 0);
      const around = between.flatMap(({ x, y }) =>
        [-1, 1].map((sign) => ({ x: x + (sign * NODE.width) / 2, y })),
      );
      return { kind: link.name, path: curveThrough([side(link.v, 1), ...around, side(link.w, -1)]) };
    }),
  };
}
