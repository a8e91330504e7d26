/** A drawing as a file of its own: in ink on paper, whatever the theme. */
import { html, svg } from './dom';

export interface Bounds {
  x: number;
  y: number;
  width: number;
  height: number;
}

const PAINT = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'font-family', 'font-size', 'font-style', 'font-weight', 'text-anchor', 'dominant-baseline'];
/** What only the panel shows. */
const PASSING = ['selected', 'lit', 'ungrown', 'newest', 'error', 'warning'];
const MARGIN = 8;
/** In pixels. A browser paints nothing on a larger canvas. */
const LONGEST_SIDE = 8000;

/** Its style is written into each element. */
export function toSvg(content: SVGGElement, bounds: Bounds): string {
  const copy = content.cloneNode(true) as SVGGElement;
  for (const aid of copy.querySelectorAll('.aid, title')) aid.remove();
  for (const part of copy.querySelectorAll('*')) part.classList.remove(...PASSING);
  const width = Math.ceil(bounds.width + 2 * MARGIN);
  const height = Math.ceil(bounds.height + 2 * MARGIN);
  const file = svg('svg', { viewBox: `${bounds.x - MARGIN} ${bounds.y - MARGIN} ${width} ${height}`, width, height }, copy);
  const paper = document.body.appendChild(html('div', { class: 'canvas paper' }, file));
  for (const part of copy.querySelectorAll('text, path, polygon, polyline, ellipse, rect, line')) {
    const style = getComputedStyle(part);
    for (const name of PAINT) part.setAttribute(name, style.getPropertyValue(name));
  }
  paper.remove();
  file.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  return new XMLSerializer().serializeToString(file);
}

/** In Base64, at twice the size where that fits. */
export async function toPng(text: string): Promise<string> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = html('canvas', { width: Math.ceil(image.width * scale), height: Math.ceil(image.height * scale) });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('The picture could not be painted.');
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL('image/png').replace(/^.*,/, '');
}
