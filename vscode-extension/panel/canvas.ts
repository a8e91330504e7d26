import { button, html, send, svg } from './dom';

const MARGIN = 12;
/** The room for the buttons, below the drawing. */
const FOOT = 22;
const ZOOM_STEP = 1.25;
const PAN_STEP = 40;
/** A drawing opens at least this large, to be legible, and at most this large. */
const [LEAST_SCALE, MOST_SCALE] = [0.72, 1.2];
/** A drag of fewer pixels is a click. */
const SLACK = 4;
const PAINT = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'font-family', 'font-size', 'font-weight', 'text-anchor', 'opacity'];

/** A drawing that the user can pan, zoom and export. */
export class Canvas {
  private readonly frame = html('div', { class: 'frame', tabindex: 0, role: 'group', 'aria-label': 'Diagram. The arrow keys pan, plus and minus zoom, and 0 fits it.' });
  readonly element = html('div', { class: 'canvas' });
  private drawing: SVGSVGElement = svg('svg');
  private size = { width: 0, height: 0 };
  private view = { x: 0, y: 0, scale: 1 };
  private isMoved = false;

  constructor() {
    const tools = [
      button('−', 'Zoom out', () => { this.zoom(1 / ZOOM_STEP); }),
      button('+', 'Zoom in', () => { this.zoom(ZOOM_STEP); }),
      button('Fit', 'Fit to the panel', () => { this.fit(0); }),
      button('SVG', 'Export as SVG', () => { send({ type: 'export', svg: this.standalone() }); }),
    ];
    this.element.append(this.frame, html('div', { class: 'tools' }, ...tools));
    new ResizeObserver(() => {
      if (!this.isMoved) this.fit(LEAST_SCALE);
    }).observe(this.frame);
    this.listen();
  }

  show(drawing: SVGSVGElement): void {
    const { width, height } = drawing.viewBox.baseVal;
    const isAlike = Math.abs(width - this.size.width) + Math.abs(height - this.size.height) < 1;
    const hadFocus = this.frame.contains(document.activeElement);
    [this.drawing, this.size] = [drawing, { width, height }];
    this.frame.replaceChildren(drawing);
    if (hadFocus) this.frame.focus({ preventScroll: true });
    const scale = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, (this.frame.clientWidth - 2 * MARGIN) / width));
    this.element.style.setProperty('--wanted-height', `${Math.ceil(height * scale + 2 * MARGIN + FOOT + 2)}px`);
    if (isAlike && this.isMoved) this.move({});
    else this.fit(LEAST_SCALE);
  }

  say(text: string): void {
    this.frame.replaceChildren(html('p', { class: 'doubt' }, text));
  }

  /** Pans as little as brings `part` into sight. */
  reveal(part: Element): void {
    const [inner, outer] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const shift = (before: number, after: number): number => (before < MARGIN ? MARGIN - before : Math.min(0, after - MARGIN));
    this.move({ x: this.view.x + shift(inner.left - outer.left, outer.right - inner.right), y: this.view.y + shift(inner.top - outer.top, outer.bottom - inner.bottom) });
  }

  private fit(least: number): void {
    const [clientWidth, clientHeight] = [this.frame.clientWidth, this.frame.clientHeight - FOOT];
    const fitting = Math.min((clientWidth - 2 * MARGIN) / this.size.width, (clientHeight - 2 * MARGIN) / this.size.height);
    const scale = Math.max(least, Math.min(MOST_SCALE, fitting));
    const centred = (room: number, length: number): number => Math.max(MARGIN, (room - length * scale) / 2);
    this.move({ scale, x: centred(clientWidth, this.size.width), y: centred(clientHeight, this.size.height) });
    this.isMoved = least === 0;
    const subject = this.drawing.querySelector('.node.accent, .node.bad');
    if (subject) this.reveal(subject);
  }

  private zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const scale = Math.max(0.02, Math.min(8, this.view.scale * factor));
    const ratio = scale / this.view.scale;
    this.isMoved = true;
    this.move({ scale, x: x - (x - this.view.x) * ratio, y: y - (y - this.view.y) * ratio });
  }

  private pan(right: number, down: number): void {
    this.isMoved = true;
    this.move({ x: this.view.x + right, y: this.view.y + down });
  }

  private move(change: Partial<typeof this.view>): void {
    const { x, y, scale } = Object.assign(this.view, change);
    Object.assign(this.drawing.style, { left: `${x}px`, top: `${y}px`, width: `${this.size.width * scale}px`, height: `${this.size.height * scale}px` });
  }

  private listen(): void {
    const { frame } = this;
    // A plain wheel scrolls the page. A pinch on a touchpad comes with the control key.
    frame.addEventListener('wheel', (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const { left, top } = frame.getBoundingClientRect();
      this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150), event.clientX - left, event.clientY - top);
    });
    let last: PointerEvent | undefined;
    frame.addEventListener('pointerdown', (event) => (last = event));
    frame.addEventListener('pointermove', (event) => {
      if (!last || event.buttons !== 1) return;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!frame.hasPointerCapture(event.pointerId) && Math.hypot(right, down) < SLACK) return;
      frame.setPointerCapture(event.pointerId);
      last = event;
      this.pan(right, down);
    });
    frame.addEventListener('keydown', (event) => {
      const direction = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key];
      if (event.ctrlKey || event.metaKey) return;
      if (direction) this.pan((direction[0] ?? 0) * PAN_STEP, (direction[1] ?? 0) * PAN_STEP);
      else if (factor) this.zoom(factor);
      else if (event.key === '0') this.fit(0);
      else return;
      event.preventDefault();
    });
    frame.addEventListener('focusin', ({ target }) => {
      if (target instanceof SVGElement && target.matches(':focus-visible')) this.reveal(target);
    });
  }

  /** In ink on paper whatever the theme, and with its style written into each element. */
  private standalone(): string {
    const copy = this.drawing.cloneNode(true) as SVGSVGElement;
    const paper = document.body.appendChild(html('div', { class: 'canvas paper' }, copy));
    const parts = [...copy.querySelectorAll('text, path, polygon, polyline, ellipse, rect, line')];
    for (const part of parts) {
      const style = getComputedStyle(part);
      for (const name of PAINT) part.setAttribute(name, style.getPropertyValue(name));
    }
    paper.remove();
    copy.removeAttribute('style');
    copy.setAttribute('width', `${this.size.width}pt`);
    copy.setAttribute('height', `${this.size.height}pt`);
    return new XMLSerializer().serializeToString(copy);
  }
}
