import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { Picture } from '../src/messages';
import type { Point } from '../src/protocol';
import { button, html, send, svg } from './dom';
import { toPng, toSvg, type Bounds } from './export';

const MARGIN = 14;
/** The room for the buttons, below the drawing. */
const FOOT = 20;
const SCROLLBAR = 20;
const ZOOM_STEP = 1.25;
const PAN_STEP = 40;
/** A drawing opens fitted if it is legible so, and else at this scale on the part that matters. */
const LEAST_LEGIBLE = 0.62;
const COMFORTABLE = 0.85;
const MOST_SCALE = 1.25;
/** What a drawing that does not fit opens on: the first of these that it has. */
const SUBJECTS = ['.node.accent:not(.tree *, .railroad *)', '.node.lit', '.tree .node.bad', '.node.start', '.node'];

/** A drawing that the user can pan, zoom and export. */
export class Canvas {
  readonly frame = html('div', { class: 'frame', tabindex: 0, role: 'group', 'aria-label': 'Diagram. The arrow keys pan, plus and minus zoom, and 0 fits it.' });
  readonly element = html('div', { class: 'canvas' });
  private readonly layer = svg('g');
  private readonly surface = svg('svg', {}, this.layer);
  private readonly behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.02, 8]).clickDistance(4);
  private content = svg('g');
  private bounds: Bounds = { x: 0, y: 0, width: 0, height: 0 };
  /** The user has chosen the view, or is drawing in it, so it no longer follows the content. */
  private isHeld = false;

  constructor() {
    const tools = [
      button('−', 'Zoom out', () => { this.zoom(1 / ZOOM_STEP); }),
      button('+', 'Zoom in', () => { this.zoom(ZOOM_STEP); }),
      button('Fit', 'Fit to the panel', () => { this.fit(); }),
    ];
    const formats = (['SVG', 'PNG', 'TikZ'] as const).map((format) => button(format, `Export as ${format}`, () => { this.export(format); }));
    this.frame.append(this.surface);
    this.element.append(this.frame, html('div', { class: 'tools' }, ...tools, html('span', { class: 'gap' }), ...formats));
    let width = 0;
    new ResizeObserver(() => {
      // In a panel of another width, the view that the user chose shows something else anyway.
      if (this.frame.clientWidth > 0 && Math.abs(this.frame.clientWidth - width) > SCROLLBAR) this.isHeld = false;
      width = this.frame.clientWidth || width;
      if (!this.isHeld) this.open();
    }).observe(this.frame);
    this.listen();
  }

  /** `bounds` are those of what is drawn, unless they are given. */
  show(content: SVGGElement, bounds?: Bounds): void {
    const hadFocus = this.layer.contains(document.activeElement);
    this.content = content;
    this.layer.replaceChildren(content);
    this.frame.querySelector('p')?.remove();
    if (hadFocus) this.frame.focus({ preventScroll: true });
    this.bounds = bounds ?? content.getBBox();
    if (!this.isHeld) this.open();
  }

  say(text: string): void {
    this.layer.replaceChildren();
    this.frame.querySelector('p')?.remove();
    this.frame.append(html('p', { class: 'doubt' }, text));
  }

  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
  }

  get scale(): number {
    return this.view.k;
  }

  /** From the drawing to the frame. */
  toFrame({ x, y }: Point): Point {
    return { x: this.view.applyX(x), y: this.view.applyY(y) };
  }

  pointAt({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    return { x: this.view.invertX(clientX - left), y: this.view.invertY(clientY - top) };
  }

  /** The point of the drawing that is in the middle. */
  get middle(): Point {
    return { x: this.view.invertX(this.frame.clientWidth / 2), y: this.view.invertY(this.frame.clientHeight / 2) };
  }

  /** Pans as little as brings `part` into sight. */
  reveal(part: Element): void {
    const inner = part.getBoundingClientRect();
    const outer = this.frame.getBoundingClientRect();
    const shift = (before: number, after: number): number => (before < MARGIN ? MARGIN - before : Math.min(0, after - MARGIN));
    this.pan(shift(inner.left - outer.left, outer.right - inner.right), shift(inner.top - outer.top, outer.bottom - inner.bottom));
  }

  /** In the pixels of the frame. */
  pan(right: number, down: number): void {
    this.look(this.view.translate(right / this.scale, down / this.scale));
  }

  private get view(): ZoomTransform {
    return zoomTransform(this.surface);
  }

  private look(view: ZoomTransform): void {
    this.behaviour.transform(select(this.surface), view);
  }

  private room(): { width: number; height: number } {
    return { width: this.frame.clientWidth - 2 * MARGIN, height: this.frame.clientHeight - 2 * MARGIN - FOOT };
  }

  private fittingScale(): number {
    const { width, height } = this.room();
    return Math.min(MOST_SCALE, width / this.bounds.width, height / this.bounds.height);
  }

  private open(): void {
    if (this.frame.clientWidth === 0) return;
    const byWidth = Math.min(MOST_SCALE, this.room().width / this.bounds.width);
    const height = this.bounds.height * (byWidth < LEAST_LEGIBLE ? COMFORTABLE : byWidth) + 2 * MARGIN + FOOT + 2;
    this.element.style.setProperty('--wanted-height', `${Math.ceil(height)}px`);
    const fitting = this.fittingScale();
    const subject = SUBJECTS.map((it) => this.content.querySelector(it)).find(Boolean);
    this.centre(fitting < LEAST_LEGIBLE ? COMFORTABLE : fitting, subject ?? undefined);
  }

  private fit(): void {
    this.isHeld = true;
    this.centre(Math.max(0.02, this.fittingScale()));
  }

  /** Along a side that the drawing is too long for, `subject` is as near the middle as the drawing's ends allow. */
  private centre(scale: number, subject?: Element): void {
    const box = subject?.getBoundingClientRect();
    const focus = box ? this.pointAt({ clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 }) : this.bounds;
    const offset = (room: number, start: number, length: number, wanted: number): number => {
      const spare = room - length * scale;
      const before = spare >= 0 ? spare / 2 : Math.max(spare, Math.min(0, room / 2 - (wanted - start) * scale));
      return MARGIN + before - start * scale;
    };
    const { x, y, width, height } = this.bounds;
    const room = this.room();
    this.look(zoomIdentity.translate(offset(room.width, x, width, focus.x), offset(room.height, y, height, focus.y)).scale(scale));
  }

  private zoom(factor: number): void {
    this.isHeld = true;
    this.behaviour.scaleBy(select(this.surface), factor);
  }

  private listen(): void {
    this.behaviour
      // A plain wheel scrolls the page. A pinch on a touchpad comes with the control key.
      .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button && event.type !== 'dblclick'))
      .wheelDelta((event: WheelEvent) => -Math.max(-30, Math.min(30, event.deltaY)) / 100)
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        this.layer.setAttribute('transform', transform.toString());
        if (sourceEvent) this.isHeld = true;
      });
    select(this.surface).call(this.behaviour);
    this.element.addEventListener('keydown', (event) => {
      if (event.ctrlKey || event.metaKey || event.defaultPrevented || !this.frame.contains(event.target as Node)) return;
      const direction = DIRECTIONS[event.key];
      const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key];
      if (direction) this.pan(-direction.x * PAN_STEP, -direction.y * PAN_STEP);
      else if (factor) this.zoom(factor);
      else if (event.key === '0') this.fit();
      else return;
      this.isHeld = true;
      event.preventDefault();
    });
    this.frame.addEventListener('focusin', ({ target }) => {
      if (target instanceof SVGElement && target.matches(':focus-visible')) this.reveal(target);
    });
  }

  private export(format: Picture['format']): void {
    const section = this.element.closest('section');
    const picture = async (): Promise<Picture> => {
      if (format === 'TikZ') return { format, section: [...(section?.parentElement?.children ?? [])].findIndex((it) => it === section) };
      const text = toSvg(this.content, this.bounds);
      return { format, data: format === 'SVG' ? text : await toPng(text) };
    };
    picture().then(
      (made) => { send({ type: 'export', picture: made }); },
      () => { send({ type: 'complain', text: `The diagram could not be made into a ${format}.` }); },
    );
  }
}

export const DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
