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

  /** `lit` gives the nodes of the trace's current step. */
  constructor(private readonly lit: () => number[]) {}

  update(graph: Graph): void {
    this.latest = graph;
    this.draw(graph).catch((error: unknown) => {
      this.canvas.say(`The diagram cannot be drawn. ${error instanceof Error ? error.message : ''}`);
    });
  }

  light(): void {
    const lit = new Set(this.lit().map((number) => `n${number}`));
    for (const node of this.element.querySelectorAll('.node')) node.classList.toggle('lit', lit.has(node.id));
    const first = this.element.querySelector('.lit');
    if (first) this.canvas.reveal(first);
  }

  private async draw(graph: Graph): Promise<void> {
    const isWanted = (): boolean => this.latest === graph && this.element.isConnected;
    const text = graph.dot === this.laidOut.dot ? this.laidOut.svg : await layOut(graph.dot, isWanted);
    if (text === undefined || !isWanted()) return;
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
    this.canvas.show(drawing);
    this.light();
  }
}
