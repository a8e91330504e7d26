import type { Views } from '../src/messages';
import { button, html, type View } from './dom';

type Trace = Views['trace'];
type Step = Trace['steps'][number];

/** A run, with a current step that the keys, the buttons, the slider or a click move. */
export class TraceView implements View<Trace> {
  private readonly slider = html('input', { type: 'range', min: 0, 'aria-label': 'Step' });
  private readonly counter = html('output', { class: 'faint' });
  private readonly scroller = html('div', { class: 'scroller', tabindex: 0, role: 'region', 'aria-label': 'Steps. The arrow keys move among them.' });
  readonly element = html('div', { class: 'trace' });
  private steps: Step[] = [];
  private rows: HTMLElement[] = [];
  private at = 0;

  constructor(private readonly onStep: (step: Step, number: number, isChosen: boolean) => void) {
    const by = (distance: number) => (): void => {
      this.go(this.at + distance);
    };
    const moves = [button('«', 'First step', by(-Infinity)), button('‹', 'Previous step', by(-1)), button('›', 'Next step', by(1)), button('»', 'Last step', by(Infinity))];
    this.element.append(html('div', { class: 'stepper' }, ...moves, this.slider, this.counter), this.scroller);
    this.slider.addEventListener('input', () => {
      this.go(this.slider.valueAsNumber);
    });
    this.scroller.addEventListener('keydown', (event) => {
      const distance = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
      if (distance === undefined) return;
      event.preventDefault();
      by(distance)();
    });
  }

  update({ columns, steps }: Trace): void {
    // An edit to the file moves the ranges, and leaves the run as it is.
    const cellsOf = (all: Step[]): string => JSON.stringify(all.map((step) => step.cells));
    const isSameRun = cellsOf(steps) === cellsOf(this.steps);
    this.steps = steps;
    const classes = columns.map((_, column) => (column < columns.length - 1 && changesAtItsEnd(steps.map((step) => step.cells[column] ?? '')) ? 'tail' : undefined));
    this.rows = steps.map((step, at) => {
      const row = html('tr', {}, ...step.cells.map((text, column) => html('td', { class: classes[column] }, html('bdi', { dir: 'ltr' }, text))));
      row.addEventListener('click', () => {
        this.go(at);
      });
      return row;
    });
    const header = html('tr', {}, ...columns.map((title) => html('th', { scope: 'col' }, title)));
    this.scroller.replaceChildren(html('table', {}, html('thead', {}, header), html('tbody', {}, ...this.rows)));
    this.slider.max = String(steps.length - 1);
    this.go(isSameRun ? this.at : 0, isSameRun && this.at > 0);
  }

  private go(wanted: number, isChosen = true): void {
    this.rows[this.at]?.classList.remove('current');
    this.at = Math.max(0, Math.min(wanted, this.steps.length - 1));
    const [row, step] = [this.rows[this.at], this.steps[this.at]];
    if (!row || !step) return;
    row.classList.add('current');
    this.scroller.scrollTop = row.offsetTop - this.scroller.clientHeight / 2;
    this.slider.valueAsNumber = this.at;
    this.counter.value = `${this.at + 1} of ${this.steps.length}`;
    this.onStep(step, this.at, isChosen);
  }
}

/** As a stack does whose top is on the right. Where such a column is too narrow, it is cut at its start. */
function changesAtItsEnd(texts: string[]): boolean {
  const changes = (end: (text: string) => string): number => texts.filter((text, at) => end(text) !== end(texts[at - 1] ?? text)).length;
  return changes((text) => text.split(' ').at(-1) ?? '') > changes((text) => text.split(' ')[0] ?? '');
}
