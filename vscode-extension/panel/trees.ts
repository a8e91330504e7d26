import type { Views } from '../src/messages';
import type { Tree } from '../src/protocol';
import { Canvas } from './canvas';
import { link, rich, svg, type View } from './dom';

/** In the units of the drawing, whose text is 12 high. */
const LEVEL = 34;
const BETWEEN_TREES = 24;

interface Drawn {
  group: SVGGElement;
  width: number;
  height: number;
}

export class TreesView implements View<Views['trees']> {
  private readonly canvas = new Canvas();
  readonly element = this.canvas.element;
  private drawn: Drawn[] = [];
  private width = 0;

  constructor() {
    new ResizeObserver(() => {
      if (this.element.clientWidth !== this.width) this.arrange();
    }).observe(this.element);
  }

  update({ trees }: Views['trees']): void {
    this.drawn = trees.map(draw);
    this.canvas.hold(false);
    this.arrange();
  }

  /** The tree is whole until the user steps, and then what is still to come is pale. */
  step({ number, isChosen }: { number: number; isChosen: boolean }): void {
    for (const part of this.element.querySelectorAll<SVGElement>('[data-step]')) {
      const step = Number(part.dataset.step);
      part.classList.toggle('ungrown', isChosen && step > number);
      part.classList.toggle('newest', isChosen && step === number);
    }
    const newest = this.element.querySelector('.node.newest');
    if (newest) this.canvas.reveal(newest);
  }

  /** Side by side, unless they are much larger one below the other. */
  private arrange(): void {
    this.width = this.element.clientWidth;
    const total = (side: 'width' | 'height'): number => this.drawn.reduce((sum, it) => sum + it[side] + BETWEEN_TREES, -BETWEEN_TREES);
    const most = (side: 'width' | 'height'): number => Math.max(1, ...this.drawn.map((it) => it[side]));
    const row = { width: total('width'), height: most('height') };
    const column = { width: most('width'), height: total('height') };
    const scale = ({ width, height }: typeof row): number => Math.min(1, this.width / width, (0.5 * window.innerHeight) / height);
    const isColumn = scale(column) > 1.15 * scale(row);
    let offset = 0;
    for (const { group, width, height } of this.drawn) {
      group.setAttribute('transform', isColumn ? `translate(${(column.width - width) / 2} ${offset})` : `translate(${offset})`);
      offset += (isColumn ? height : width) + BETWEEN_TREES;
    }
    this.canvas.show(svg('g', {}, ...this.drawn.map((it) => it.group)), { x: 0, y: 0, ...(isColumn ? column : row) });
  }
}

function draw({ title, nodes, width }: Tree): Drawn {
  const group = svg('g', { class: 'tree' }, svg('text', { class: 'heading', x: width / 2, y: 12 }, title.replace(/`(.+?)`(?!`)/g, '$1')));
  const path: { x: number; y: number; step?: number }[] = [];
  let height = 0;
  for (const { cell: plain, note, x, depth, step } of nodes) {
    const cell = rich(plain);
    const y = (title ? LEVEL : 12) + depth * LEVEL;
    const parent = path[depth - 1];
    path[depth] = { x, y, step };
    // An edge comes with the later of its ends.
    const later = step === undefined ? undefined : Math.max(step, parent?.step ?? 0);
    if (parent) group.append(svg('line', { x1: parent.x, y1: parent.y + 5, x2: x, y2: y - 12, 'data-step': later }));
    if (note) group.append(svg('text', { class: 'note', x: x + 8, y: y + 15 }, note));
    const label = svg('g', { class: `node ${cell.tone ?? ''}`, 'data-step': step }, svg('text', { x, y }, cell.text));
    if (cell.tooltip) label.prepend(svg('title', {}, cell.tooltip));
    link(label, cell);
    group.append(label);
    height = Math.max(height, y + (note ? 20 : 5));
  }
  return { group, width, height };
}
