import type { Control, Page } from '../src/protocol';
import { button, html, send } from './dom';

function type(key: string, value: string): void {
  send({ type: 'type', inputs: { [key]: value } });
}

function list(key: string, label: string, options: string[], value: string, blank = ''): HTMLSelectElement {
  const select = html('select', { 'aria-label': label }, ...options.map((it) => html('option', { value: it }, it || blank)));
  select.value = value;
  select.addEventListener('change', () => {
    type(key, select.value);
  });
  return select;
}

/** The definition, its pages, and the fields of the page. */
export class Bar {
  private readonly subject = html('span', { class: 'subject' });
  private readonly tabs = html('nav', { role: 'tablist', 'aria-label': 'Pages' });
  private readonly fields = html('div', { class: 'fields' });
  readonly element = html('header', {}, html('div', { class: 'top' }, this.subject, this.tabs), this.fields);

  constructor() {
    this.tabs.addEventListener('keydown', ({ key, target }) => {
      const sibling = { ArrowLeft: 'previousElementSibling', ArrowRight: 'nextElementSibling' } as const;
      const next = (key === 'ArrowLeft' || key === 'ArrowRight') && (target as HTMLElement)[sibling[key]];
      if (!(next instanceof HTMLElement)) return;
      next.focus();
      next.click();
    });
  }

  update(file: string, page: Page): void {
    const names = page.names.includes(page.name) ? page.names : [...page.names, page.name];
    renew(this.subject, [file, names], () => [names.length > 1 ? list('name', 'Definition', names, page.name, file) : html('strong', {}, page.name || file)]);
    for (const select of this.subject.querySelectorAll('select')) select.value = page.name;

    renew(this.tabs, page.titles, () => page.titles.map((title) => button(title, title, () => { type('page', title); })));
    for (const tab of this.tabs.querySelectorAll('button')) {
      const isOpen = tab.textContent === page.title;
      Object.assign(tab, { role: 'tab', ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1, title: '' });
    }

    renew(this.fields, page.controls.map((it) => [it.key, it.label, it.options]), () => page.controls.map(field));
    this.fields.querySelectorAll<HTMLInputElement | HTMLSelectElement>('input, select').forEach((input, at) => {
      const { value = '', placeholder = '' } = page.controls[at] ?? {};
      input.setAttribute('placeholder', placeholder);
      // An answer can be older than the last keystroke.
      if (input !== document.activeElement || !document.hasFocus()) input.value = value;
    });
  }
}

function field({ key, label, value, options, placeholder }: Control): HTMLElement {
  if (options.length > 0) return html('label', {}, label, list(key, label, options, value));
  const input = html('input', { type: 'text', spellcheck: 'false', value });
  input.addEventListener('input', () => {
    type(key, input.value);
  });
  return html('label', { class: /^\d+$/.test(placeholder) ? 'narrow' : 'wide' }, label, input);
}

/** Leaves `parent` alone while its `shape` stays, so that the focus does too. */
function renew(parent: HTMLElement, shape: unknown, children: () => HTMLElement[]): void {
  const key = JSON.stringify(shape);
  if (parent.dataset.shape === key) return;
  const focused = parent.contains(document.activeElement) && document.activeElement?.parentElement;
  const at = focused ? [...parent.children].indexOf(focused) : -1;
  parent.dataset.shape = key;
  parent.replaceChildren(...children());
  const input = parent.children[at]?.querySelector<HTMLElement>('input, select');
  input?.focus();
  if (input instanceof HTMLInputElement) input.setSelectionRange(input.value.length, input.value.length);
}
