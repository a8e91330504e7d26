/** Makes the elements of a drawing. Those of the class `aid` help to edit it, and are no part of it. */
import type { Cell, Drawing, DrawnArrow, DrawnState, Point, Problem } from '../../src/protocol';
import { rich, svg } from '../dom';
import { arrow, entry, plus, type Course } from './geometry';

const LINE = 15;
export const LETTER = 7.3;
/** How far around a state one can take hold of a new arrow. */
export const RIM = 11;

export interface Sheet {
  drawing: Drawing;
  cells: Record<string, Cell | undefined>;
}

export function render({ drawing, cells }: Sheet): SVGGElement {
  const part = (id: string, kind: string, description: string, children: SVGElement[], corner: Point): SVGGElement => {
    const problems = drawing.problems.filter((it) => it.id === id);
    const group = svg('g', { id, class: `${kind} ${rich(cells[id] ?? '').tone ?? ''}`, role: 'img', 'aria-label': description }, ...children);
    if (problems.length > 0) flag(group, problems, corner);
    return group;
  };
  const arrows = drawing.arrows.flatMap((drawn, number) => {
    const id = `e${number}`;
    const source = drawing.states[drawn.source];
    const target = drawing.states[drawn.target];
    if (!source || !target) return [];
    const label = rich(cells[id] ?? '').text;
    const { children, corner } = arrowParts(source, target, drawn, label);
    return part(id, 'edge', `From ${source.name} to ${target.name} on ${label}`, children, corner);
  });
  const states = drawing.states.map((state, number) => {
    const traits = [state.entry !== undefined && 'start', state.isFinal && 'final'].filter(Boolean);
    const corner = plus(state.at, { x: state.width / 2 - 4, y: 4 - state.height / 2 });
    return part(`n${number}`, state.entry === undefined ? 'node' : 'node start', [`State ${state.name}`, ...traits].join(', '), stateParts(state), corner);
  });
  const notes = drawing.notes.map(({ at, text }) => svg('g', { class: 'remark' }, ...lines(text, at, 'top')));
  return svg('g', { class: 'automaton' }, ...notes, ...arrows, ...states);
}

export function stroke({ path, head }: Course): SVGElement[] {
  return [svg('path', { d: path, fill: 'none' }), svg('polygon', { class: 'head', points: head })];
}

function lines(text: string, { x, y }: Point, anchor: 'top' | 'middle'): SVGElement[] {
  const all = text.split('\n');
  const first = anchor === 'top' ? y + LINE / 2 : y - ((all.length - 1) * LINE) / 2;
  return all.map((line, at) => svg('text', { x, y: first + at * LINE }, line));
}

function stateParts(state: DrawnState): SVGElement[] {
  const outline = (grow: number, name: string): SVGElement => {
    const width = state.width + 2 * grow;
    const height = state.height + 2 * grow;
    return svg('rect', { class: name, x: state.at.x - width / 2, y: state.at.y - height / 2, width, height, rx: height / 2 });
  };
  const caption = state.caption === undefined ? [] : lines(state.caption, plus(state.at, { x: 0, y: state.height / 2 + 4 }), 'top');
  return [
    outline(RIM, 'aid rim'),
    ...(state.entry === undefined ? [] : stroke(entry(state, state.entry))),
    outline(0, 'body'),
    ...(state.isFinal ? [outline(-3.5, 'ring')] : []),
    ...lines(state.name, state.at, 'middle'),
    svg('g', { class: 'caption' }, ...caption),
  ];
}

function arrowParts(source: DrawnState, target: DrawnState, drawn: DrawnArrow, label: string): { children: SVGElement[]; corner: Point } {
  const course = arrow(source, target, drawn);
  const all = label.split('\n');
  const width = Math.max(...all.map((line) => line.length)) * LETTER + 8;
  const height = all.length * LINE + 2;
  const grips = [
    svg('path', { class: 'aid grip', d: course.path }),
    svg('rect', { class: 'aid plate', x: course.label.x - width / 2, y: course.label.y - height / 2, width, height, rx: 3 }),
  ];
  return { children: [...grips, ...stroke(course), ...lines(label, course.label, 'middle')], corner: plus(course.label, { x: width / 2 + 6, y: -2 }) };
}

/** A hint is told only to whoever asks, as in the text. */
function flag(group: SVGGElement, problems: Problem[], { x, y }: Point): void {
  group.prepend(svg('title', {}, problems.map((it) => it.message).join('\n')));
  const severity = ['error', 'warning'].find((it) => problems.some((problem) => problem.severity === it));
  if (!severity) return;
  group.classList.add(severity);
  group.append(svg('g', { class: 'aid badge' }, svg('circle', { cx: x, cy: y, r: 7 }), svg('text', { x, y }, '!')));
}
