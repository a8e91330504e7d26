import type { Views } from '../src/messages';
import { Canvas } from './canvas';
import { link, rich, svg, type View } from './dom';
import { layOut } from './layout';

type Graph = Views['graph'];

export class GraphView implements View<Graph> {
  private readonly canvas = new Canvas();
  readonly element = this.canvas.element;
  private latest: Graph | undefined;
  private laidOut = { dot: '', svg: '' };
  private lit: number[] = [];

  update(graph: Graph): void {
    this.latest = graph;
    this.draw(graph).catch((error: unknown) => {
      this.canvas.say(`The diagram cannot be drawn. ${error instanceof Error ? error.message : ''}`);
    });
  }

  step({ nodes }: { nodes: number[] }): void {
    this.lit = nodes;
    light(this.canvas, nodes);
  }

  private async draw(graph: Graph): Promise<void> {
    const isWanted = (): boolean => this.latest === graph && this.element.isConnected;
    const text = graph.dot === this.laidOut.dot ? this.laidOut.svg : await layOut(graph.dot, isWanted);
    if (text === undefined || !isWanted()) return;
    const extent = (svgText: string): string | undefined => /viewBox="[^"]*"/.exec(svgText)?.[0];
    if (extent(text) !== extent(this.laidOut.svg)) this.canvas.hold(false);
    this.laidOut = { dot: graph.dot, svg: text };
    const drawing = document.importNode(new DOMParser().parseFromString(text, 'image/svg+xml').documentElement, true);
    if (!(drawing instanceof SVGSVGElement)) throw new Error('A name holds a character that SVG does not allow.');
    // Graphviz adds its own names as tooltips, and a white page.
    for (const unwanted of drawing.querySelectorAll('title, .graph > polygon')) unwanted.remove();
    for (const part of drawing.querySelectorAll<SVGGElement>('.node, .edge')) {
      const cell = rich(graph.cells[part.id] ?? '');
      if (cell.tooltip) part.prepend(svg('title', {}, cell.tooltip));
      if (cell.text.includes('\n') && part.matches('.node')) part.querySelector('text')?.classList.add('heading');
      link(part, cell);
    }
    // The arrow that marks a start comes from a node of its own.
    for (const [, number] of graph.dot.matchAll(/^ {2}s(\d+) ->/gm)) drawing.querySelector(`#n${number ?? ''}`)?.classList.add('start');
    const content = svg('g', { class: graph.dot.includes('layout=nop2') ? 'railroad' : undefined }, ...drawing.children);
    const { x, y, width, height } = drawing.viewBox.baseVal;
    this.canvas.show(content, { x, y, width, height });
    light(this.canvas, this.lit);
  }
}

/** Marks the nodes that a run is in. */
export function light(canvas: Canvas, nodes: number[]): void {
  const lit = new Set(nodes.map((number) => `n${number}`));
  for (const node of canvas.frame.querySelectorAll('.node')) node.classList.toggle('lit', lit.has(node.id));
  const first = canvas.frame.querySelector('.lit');
  if (first) canvas.reveal(first);
}
