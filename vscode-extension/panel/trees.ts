import type { Views } from '../src/messages';
import type { Tree } from '../src/protocol';
import { Canvas } from './canvas';
import { link, rich, svg, type View } from './dom';

/** In the units of the drawing, whose text is 12 high. */
const LETTER = 7.3;
const GAP = 12;
const LEVEL = 40;
const BETWEEN_TREES = 36;

export class TreesView implements View<Views['trees']> {
  private readonly canvas = new Canvas();
  readonly element = this.canvas.element;

  update({ trees }: Views['trees']): void {
    const drawing = svg('svg');
    let [left, height] = [0, 0];
    for (const tree of trees) {
      const drawn = draw(tree);
      drawn.group.setAttribute('transform', `translate(${left})`);
      drawing.append(drawn.group);
      left += drawn.width + BETWEEN_TREES;
      height = Math.max(height, drawn.height);
    }
    drawing.setAttribute('viewBox', `0 0 ${Math.max(1, left - BETWEEN_TREES)} ${Math.max(1, height)}`);
    this.canvas.show(drawing);
  }
}

interface Placed {
  parent: Placed | undefined;
  children: Placed[];
  /** The room that the subtree takes, and the room that its children take. */
  width: number;
  inner: number;
  left: number;
  x: number;
  y: number;
}

/** Each subtree gets a strip of its own. There is no recursion, since a tree may be very deep. */
function place({ nodes }: Tree, top: number, least: number): Placed[] {
  const path: Placed[] = [];
  const placed = nodes.map(({ depth, cell, note = '' }) => {
    const width = Math.max(rich(cell).text.length, note ? 2 * note.length + 2 : 0, depth === 0 ? least : 0) * LETTER + GAP;
    const node: Placed = { parent: path[depth - 1], children: [], width, inner: 0, left: 0, x: 0, y: top + depth * LEVEL };
    node.parent?.children.push(node);
    path[depth] = node;
    return node;
  });
  for (const node of placed.toReversed()) {
    node.width = Math.max(node.width, node.inner);
    if (node.parent) node.parent.inner += node.width;
  }
  for (const node of placed) {
    let left = node.left + (node.width - node.inner) / 2;
    for (const child of node.children) [child.left, left] = [left, left + child.width];
  }
  nodes.toReversed().forEach(({ cell }, back) => {
    const node = placed[placed.length - 1 - back];
    if (!node) return;
    const [first, last, half] = [node.children[0], node.children.at(-1), (rich(cell).text.length * LETTER) / 2];
    const middle = first && last ? (first.x + last.x) / 2 : node.left + node.width / 2;
    node.x = Math.max(node.left + half, Math.min(node.left + node.width - half, middle));
  });
  return placed;
}

function draw(tree: Tree): { group: SVGGElement; width: number; height: number } {
  const title = tree.title.replace(/`(.+?)`(?!`)/g, '$1');
  const placed = place(tree, title ? LEVEL : 14, title.length);
  const width = placed[0]?.width ?? 0;
  const group = svg('g', { class: 'tree' }, svg('text', { class: 'heading', x: width / 2, y: 12 }, title));
  let height = 0;
  tree.nodes.forEach(({ cell: plain, note }, at) => {
    const [cell, node] = [rich(plain), placed[at]];
    if (!node) return;
    const { x, y, parent } = node;
    if (parent) group.append(svg('line', { x1: parent.x, y1: parent.y + 6, x2: x, y2: y - 13 }));
    if (note) group.append(svg('text', { class: 'note', x: x + 8, y: y + 17 }, note));
    const label = svg('g', { class: `node ${cell.tone ?? ''}` }, svg('text', { x, y }, cell.text));
    if (cell.tooltip) label.prepend(svg('title', {}, cell.tooltip));
    link(label, cell);
    group.append(label);
    height = Math.max(height, y + (note ? 22 : 6));
  });
  return { group, width, height };
}
