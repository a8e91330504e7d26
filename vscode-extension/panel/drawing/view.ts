import type { Views } from '../../src/messages';
import type { Drawing, Problem } from '../../src/protocol';
import { Canvas } from '../canvas';
import { html, link, problemElement, rich, send, sentence, svg, type View } from '../dom';
import { light } from '../graph';
import { advice, press, Toolbar, type Key } from './commands';
import { Editor } from './editor';
import { distance, plus, tentative } from './geometry';
import { ContextMenu } from './menu';
import { listenToPointer } from './pointer';
import { render, stroke, type Sheet } from './render';

const BLANK: Drawing = { states: [], arrows: [], notes: [], problems: [] };
const MOST_PROBLEMS = 3;

/** An automaton whose states have places. If the server allows, the user can draw on it. */
export class DrawingView implements View<Views['graph']> {
  private readonly canvas = new Canvas();
  private readonly layer = svg('g');
  private readonly rubber = svg('g', { class: 'aid edge accent' });
  private readonly editor = new Editor(this.canvas, () => this.sheet.drawing, () => { this.paint(); });
  private readonly toolbar = new Toolbar(this.editor, this.canvas.frame);
  private readonly status = html('div', { class: 'status', role: 'status' });
  readonly element = html('div', { class: 'drawing' }, this.toolbar.element, this.canvas.element, this.status);
  /** As the server gave it, and the copy of that in which states are dragged. */
  private latest: Sheet = { drawing: BLANK, cells: {} };
  private sheet = this.latest;
  private isOutdated = false;
  private painted = '';
  private highlighted = '';
  private lit: number[] = [];
  /** Keys that were pressed while the text was taking the last gesture. */
  private typedAhead: Key[] = [];

  constructor() {
    const menu = new ContextMenu(this.editor, this.canvas);
    this.canvas.element.append(this.editor.prompt.element, menu.element);
    listenToPointer(this.layer, this.canvas, this.editor, menu);
    // A click elsewhere may bring up another automaton, which must not get the move.
    this.canvas.frame.addEventListener('blur', () => { this.editor.drop(); });
    this.canvas.frame.addEventListener('keydown', (event) => {
      if (!this.sheet.drawing.editing || event.key === 'Shift') return;
      if (event.ctrlKey || event.metaKey || event.altKey) {
        this.editor.drop();
        return;
      }
      if (this.editor.isWaiting) this.typedAhead.push(event);
      else if (!press(this.editor, event)) return;
      event.preventDefault();
      // VS Code would take F2 and Tab as its own too.
      event.stopPropagation();
      this.revealSelection();
    });
  }

  update({ drawing = BLANK, cells }: Views['graph']): void {
    this.latest = { drawing, cells };
    this.isOutdated = true;
    this.paint();
  }

  step({ nodes }: { nodes: number[] }): void {
    this.lit = nodes;
    light(this.canvas, nodes);
  }

  answered(refusal: string | undefined): void {
    this.isOutdated = true;
    this.takeLatest();
    this.editor.answered(refusal);
    this.paint();
    this.revealSelection();
    for (let key; !this.editor.isWaiting && (key = this.typedAhead.shift()); ) press(this.editor, key);
  }

  private takeLatest(): void {
    if (!this.isOutdated || this.editor.isMidGesture) return;
    const before = this.sheet.drawing.states;
    this.sheet = structuredClone(this.latest);
    this.isOutdated = false;
    // A JFLAP file has no places beyond its edges, so all the states may have moved alike. The view follows them.
    const shifts = this.sheet.drawing.states.flatMap(({ name, at }) => before.filter((it) => it.name === name).map((it) => plus(at, it.at, -1)));
    const [first] = shifts;
    if (first && this.editor.isWaiting && shifts.every((it) => distance(it, first) < 1)) this.canvas.pan(-first.x * this.canvas.scale, -first.y * this.canvas.scale);
  }

  private paint(): void {
    this.takeLatest();
    const { drawing } = this.sheet;
    // The browser sees no double click on an element that was replaced after the first click.
    const picture = JSON.stringify(this.sheet);
    if (picture !== this.painted) {
      this.painted = picture;
      this.element.classList.toggle('editable', drawing.editing !== undefined);
      this.layer.replaceChildren(render(this.sheet), this.rubber);
      this.canvas.show(this.layer);
      light(this.canvas, this.lit);
      if (!drawing.editing) for (const part of this.parts()) link(part, rich(this.sheet.cells[part.id] ?? ''));
    }
    if (drawing.editing) this.paintAids();
  }

  private parts(): SVGGElement[] {
    return [...this.layer.querySelectorAll<SVGGElement>('.node[id], .edge[id]')];
  }

  private paintAids(): void {
    const { selection, connection, refusal } = this.editor;
    const ids = selection.ids;
    for (const part of this.parts()) part.classList.toggle('selected', ids.includes(part.id));
    this.rubber.replaceChildren(...(connection ? stroke(tentative(connection.source, connection.end)) : []));
    Object.assign(this.canvas.frame, { role: 'application', ariaLabel: 'Diagram. Tab goes through the states and transitions.' });
    this.canvas.frame.setAttribute('aria-activedescendant', ids.at(-1) ?? '');
    this.toolbar.update();

    const lead = refusal === undefined ? html('p', { class: 'faint' }, advice(this.editor)) : html('p', { class: 'doubt' }, ...sentence(refusal));
    const isSelected = (problem: Problem): boolean => ids.includes(problem.id ?? '');
    const { states, problems } = this.sheet.drawing;
    // An empty drawing lacks a start, which its first state will be.
    const told = states.length === 0 ? [] : problems.filter((it) => isSelected(it) || it.severity === 'error' || it.severity === 'warning');
    // A transition that is never taken is why states are not reached.
    const urgency = (problem: Problem): number => 4 * Number(isSelected(problem)) + 2 * Number(problem.severity === 'error') + Number(problem.id?.startsWith('e') ?? false);
    const lines = told.toSorted((one, other) => urgency(other) - urgency(one)).slice(0, MOST_PROBLEMS);
    const rest = told.length > lines.length ? [html('p', { class: 'faint' }, `And ${told.length - lines.length} more. Select a marked state or transition for its own.`)] : [];
    this.status.replaceChildren(lead, ...lines.map((it) => html('p', { class: `finding ${it.severity}` }, problemElement(it.message, it.range))), ...rest);

    const { range } = rich(this.sheet.cells[ids.at(-1) ?? ''] ?? '');
    if (JSON.stringify(range ?? '') !== this.highlighted) send({ type: 'highlight', range });
    this.highlighted = JSON.stringify(range ?? '');
  }

  private revealSelection(): void {
    const end = this.editor.connection?.end;
    const id = end ? `n${this.sheet.drawing.states.findIndex((state) => state === end)}` : this.editor.selection.ids.at(-1);
    const part = this.parts().find((it) => it.id === id);
    if (part) this.canvas.reveal(part);
  }
}
