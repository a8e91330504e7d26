/** Builds elements. Text only ever becomes text nodes, so no symbol can turn into markup. */
import type { FromPanel } from '../src/messages';
import type { Cell, Range, RichCell } from '../src/protocol';

const host = acquireVsCodeApi();

export function send(message: FromPanel): void {
  host.postMessage(message);
}

type Attributes = Record<string, string | number | undefined>;
type Child = Node | string;

function fill<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: string, title: string, action: () => void): HTMLButtonElement {
  const made = html('button', { title, 'aria-label': title }, label);
  made.addEventListener('click', action);
  return made;
}

/** Backticks set off the user's own words. */
export function sentence(text: string): Child[] {
  return text.split(/`(.+?)`(?!`)/).map((piece, at) => (at % 2 === 1 ? html('code', {}, piece) : piece));
}

export function rich(cell: Cell): RichCell {
  return typeof cell === 'string' ? { text: cell } : cell;
}

export function isLink(cell: RichCell): boolean {
  return Boolean(cell.range ?? cell.inputs ?? cell.line ?? cell.edits);
}

/** Makes `element` act as `cell` asks, by pointer and by keyboard. */
export function link(element: HTMLElement | SVGElement, cell: RichCell): void {
  if (!isLink(cell)) return;
  element.classList.add('link');
  element.setAttribute('tabindex', '0');
  element.onclick = (): void => {
    send({ type: 'click', cell });
  };
  if (element instanceof HTMLButtonElement) return;
  if (!(element instanceof HTMLTableCellElement)) element.setAttribute('role', 'button');
  element.onkeydown = (event): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    send({ type: 'click', cell });
  };
}

export function cellElement<Tag extends 'td' | 'th' | 'button' | 'span'>(tag: Tag, plain: Cell): HTMLElementTagNameMap[Tag] {
  const cell = rich(plain);
  const classes = [cell.tone, cell.isSentence && 'prose'].filter(Boolean).join(' ');
  const made = html(tag, { class: classes || undefined, title: cell.tooltip }, ...(cell.isSentence ? sentence(cell.text) : [cell.text]));
  link(made, cell);
  return made;
}

/** A click on it goes to its place in the text. */
export function problemElement(message: string, range: Range | undefined): HTMLElement {
  const made = html(range ? 'button' : 'span', { class: 'message' }, ...sentence(message));
  if (range) made.addEventListener('click', () => { send({ type: 'reveal', range }); });
  return made;
}

/** A view keeps its element across updates, and with it the user's scroll, zoom and step. */
export interface View<Data> {
  readonly element: HTMLElement;
  update(data: Data): void;
  /** The page's trace is at this step. `isChosen` once the user has moved there. */
  step?(step: { number: number; nodes: number[]; isChosen: boolean }): void;
  /** The text has taken a gesture, or has refused it. */
  answered?(refusal: string | undefined): void;
}
