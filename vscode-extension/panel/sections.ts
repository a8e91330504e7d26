import type { Views } from '../src/messages';
import type { Section } from '../src/protocol';
import { cellElement, html, send, sentence, type View } from './dom';
import { DrawingView } from './drawing/view';
import { GraphView } from './graph';
import { TableView } from './table';
import { TraceView } from './trace';
import { TreesView } from './trees';

interface Shown {
  element: HTMLElement;
  title: HTMLElement;
  view: View<never>;
  data: string;
}

const NO_STEP = { number: 0, nodes: [], isChosen: false };

function simple<Data>(element: HTMLElement, fill: (data: Data) => (Node | string)[]): View<Data> {
  return {
    element,
    update: (data): void => {
      element.replaceChildren(...fill(data));
    },
  };
}

/** The sections of a page. The n-th of a kind stays the same view while the page stays. */
export class Sections {
  readonly element = html('main');
  private page = '';
  private shown = new Map<string, Shown>();
  private step: Parameters<NonNullable<View<never>['step']>>[0] = NO_STEP;

  update(page: string, sections: Section[]): void {
    if (page !== this.page) {
      this.shown.clear();
      send({ type: 'highlight' });
    }
    this.page = page;
    if (!sections.some((it) => it.kind === 'trace')) this.step = NO_STEP;
    const counts = new Map<string, number>();
    const entries = sections.map((section) => {
      const ordinal = counts.get(section.kind) ?? 0;
      counts.set(section.kind, ordinal + 1);
      const key = JSON.stringify([section.kind, ordinal, section.isFolded, isDrawing(section)]);
      return { key, section, shown: this.shown.get(key) ?? this.create(section, ordinal) };
    });
    this.shown = new Map(entries.map(({ key, shown }) => [key, shown]));
    // Moving an element would reset its scroll, so only those that are out of place move.
    const wanted = new Set<Element>(entries.map((it) => it.shown.element));
    for (const child of [...this.element.children]) if (!wanted.has(child)) child.remove();
    entries.forEach(({ shown }, at) => {
      if (this.element.children[at] !== shown.element) this.element.insertBefore(shown.element, this.element.children[at] ?? null);
    });
    for (const { section, shown } of entries) {
      const data = JSON.stringify(section);
      if (data === shown.data) continue;
      shown.data = data;
      shown.title.replaceChildren(...sentence(section.title));
      shown.view.update(section as never);
    }
    this.showStep();
  }

  answered(refusal: string | undefined): void {
    for (const { view } of this.shown.values()) view.answered?.(refusal);
  }

  private showStep(): void {
    for (const { view } of this.shown.values()) view.step?.(this.step);
  }

  private create(section: Section, ordinal: number): Shown {
    const views: { [Kind in keyof Views]: () => View<Views[Kind]> } = {
      text: () => simple(html('p'), ({ tone, text }) => [html('span', { class: tone }, ...sentence(text))]),
      buttons: () => simple(html('div', { class: 'buttons' }), ({ buttons }) => buttons.map((it) => cellElement('button', it))),
      table: () => new TableView(ordinal),
      graph: () => (isDrawing(section) ? new DrawingView() : new GraphView()),
      trees: () => new TreesView(),
      trace: () =>
        new TraceView(({ nodes, range }, number, isChosen) => {
          this.step = { number, nodes, isChosen };
          this.showStep();
          send({ type: 'highlight', range });
        }),
    };
    const view = views[section.kind]();
    const title = html(section.isFolded ? 'summary' : 'h2');
    const parts = section.isFolded ? [html('details', {}, title, view.element)] : [title, view.element];
    return { element: html('section', { 'data-kind': section.kind }, ...parts), title, view, data: '' };
  }
}

function isDrawing(section: Section): boolean {
  return section.kind === 'graph' && section.drawing !== undefined;
}
