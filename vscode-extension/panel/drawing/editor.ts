import type { Drawing, DrawnState, Gesture, Point } from '../../src/protocol';
import type { Canvas } from '../canvas';
import { send } from '../dom';
import { arrow, distance, plus, snapped, tentative } from './geometry';
import { Prompt, type Question } from './prompt';
import { LETTER } from './render';
import { inReadingOrder, Selection } from './selection';

/** In milliseconds. Presses of the arrow keys that follow each other closely are one move. */
const NUDGE_PAUSE = 400;
/** A new state is put this far from the others, and further by the length of a typical label. */
const SPACING = 80;

/** An arrow that has a source, and is on its way to a target. */
export interface Connection {
  source: DrawnState;
  end: DrawnState | Point;
}

/** Turns the user's intentions into gestures. The drawing changes only when the text has, apart from states being moved. */
export class Editor {
  readonly selection = new Selection(() => this.drawing());
  readonly prompt = new Prompt(() => {
    this.connection = undefined;
    this.canvas.frame.focus({ preventScroll: true });
    this.changed();
  });
  connection: Connection | undefined;
  refusal: string | undefined;
  /** How many gestures await their answers. */
  private unanswered = 0;
  /** The states before one is added, and the question before its answer is refused. */
  private earlierNames: string[] | undefined;
  private lastQuestion: Question | undefined;
  private nudge: ReturnType<typeof setTimeout> | undefined;
  /** The states that are being moved, and where each was. */
  private readonly moved = new Map<DrawnState, Point>();

  constructor(
    private readonly canvas: Canvas,
    readonly drawing: () => Drawing,
    /** Paints it again. */
    readonly changed: () => void,
  ) {}

  get isWaiting(): boolean {
    return this.unanswered > 0;
  }

  /** A new page would pull the states from under the user's hand. */
  get isMidGesture(): boolean {
    return this.moved.size > 0 || this.connection !== undefined;
  }

  private make(gesture: Gesture): void {
    if (gesture.kind !== 'move') this.drop();
    this.canvas.hold(gesture.kind !== 'arrange');
    this.refusal = undefined;
    this.unanswered++;
    send({ type: 'draw', gesture });
    this.changed();
  }

  answered(refusal: string | undefined): void {
    this.unanswered = Math.max(0, this.unanswered - 1);
    this.refusal = refusal;
    const added = this.drawing().states.find(({ name }) => this.earlierNames?.includes(name) === false);
    if (added) this.selection.selectState(added.name);
    // What was typed is not lost for a slip.
    if (refusal !== undefined && this.lastQuestion) this.ask(this.lastQuestion);
    this.earlierNames = this.lastQuestion = undefined;
  }

  addState(at = this.freePlace()): void {
    this.earlierNames = this.drawing().states.map((state) => state.name);
    this.make({ kind: 'addState', at: snapped(at) });
  }

  /** To the right of the selected state, or else near the middle. */
  private freePlace(): Point {
    const { states, editing } = this.drawing();
    const spacing = SPACING + LETTER * (editing?.exampleLabel.length ?? 0);
    const origin = this.selection.states.at(-1)?.at ?? inReadingOrder(states).at(-1)?.at;
    let place = origin ? plus(origin, { x: spacing, y: 0 }) : this.canvas.middle;
    const isTaken = (state: DrawnState): boolean => distance(state.at, place) < SPACING;
    while (states.some(isTaken)) place = plus(place, { x: 0, y: spacing });
    return place;
  }

  /** Moves the selected states in the picture. `drop` tells the text. */
  carry(step: Point): void {
    this.canvas.hold(true);
    for (const state of this.selection.states) {
      this.moved.set(state, this.moved.get(state) ?? state.at);
      state.at = plus(state.at, step);
    }
    this.changed();
  }

  drop(): void {
    clearTimeout(this.nudge);
    const states = [...this.moved.keys()].map(({ name, at }) => ({ state: name, at }));
    this.moved.clear();
    if (states.length > 0) this.make({ kind: 'move', states });
  }

  nudgeBy(step: Point): void {
    this.carry(step);
    clearTimeout(this.nudge);
    this.nudge = setTimeout(() => { this.drop(); }, NUDGE_PAUSE);
  }

  arrange(): void {
    this.make({ kind: 'arrange' });
    // The view would follow the selection, and not show the whole.
    this.selection.clear();
  }

  toggleStart(): void {
    const { state } = this.selection;
    if (state) this.make({ kind: 'toggleStart', state: state.name });
  }

  toggleFinal(): void {
    const states = this.selection.states.map((state) => state.name);
    if (states.length > 0) this.make({ kind: 'toggleFinal', states });
  }

  remove(): void {
    const { arrow: selected, states } = this.selection;
    if (selected) this.make({ kind: 'disconnect', source: selected.source, target: selected.target });
    else if (states.length > 0) this.make({ kind: 'removeStates', states: states.map((state) => state.name) });
    this.selection.clear();
  }

  /** Asks for the name of the selected state, or the label of the selected arrow. */
  rename(): void {
    const { arrow: selected, state } = this.selection;
    const { states } = this.drawing();
    const source = selected && states[selected.drawn.source];
    const target = selected && states[selected.drawn.target];
    if (selected && source && target) {
      this.askLabel(arrow(source, target, selected.drawn).label, selected.drawn.typed, (label) => {
        if (label !== selected.drawn.typed) this.make({ kind: 'relabel', source: source.name, target: target.name, label });
      });
    } else if (state) {
      const answer = (name: string): void => {
        if (name === state.name) return;
        this.earlierNames = states.map((it) => it.name);
        this.make({ kind: 'rename', state: state.name, name });
      };
      this.ask({ at: this.canvas.toFrame(state.at), label: 'Name', value: state.name, answer });
    }
  }

  /** It begins as a loop. */
  beginArrow(source = this.selection.state): void {
    if (!source) return;
    this.drop();
    this.canvas.hold(true);
    this.connection = { source, end: source };
    this.changed();
  }

  aimArrow(end: DrawnState | Point): void {
    if (!this.connection || this.prompt.isOpen) return;
    this.connection.end = end;
    this.changed();
  }

  /** At the next state in the order of reading. */
  aimFurther(by: number): void {
    const ordered = inReadingOrder(this.drawing().states);
    const at = ordered.findIndex((state) => state === this.connection?.end);
    const next = ordered.at((at + by) % ordered.length);
    if (next) this.aimArrow(next);
  }

  endArrow(): void {
    if (!this.connection || !('name' in this.connection.end)) {
      this.cancel();
      return;
    }
    const { source, end: target } = this.connection;
    this.askLabel(tentative(source, target).label, '', (label) => {
      this.make({ kind: 'connect', source: source.name, target: target.name, label });
      this.selection.selectState(target.name);
    });
  }

  cancel(): void {
    if (!this.isMidGesture) this.selection.clear();
    for (const [state, home] of this.moved) state.at = home;
    this.moved.clear();
    this.connection = this.refusal = undefined;
    this.changed();
  }

  private askLabel(at: Point, value: string, answer: (text: string) => void): void {
    const { exampleLabel, hasLines } = this.drawing().editing ?? {};
    this.ask({ at: this.canvas.toFrame(at), label: 'Label', value, placeholder: exampleLabel, hasLines, answer });
  }

  private ask(question: Question): void {
    const answer = (text: string): void => {
      const before = this.unanswered;
      question.answer(text);
      if (this.unanswered > before) this.lastQuestion = { ...question, value: text };
    };
    this.prompt.ask({ ...question, answer });
    this.changed();
  }
}
