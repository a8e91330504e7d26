/** The lines of a drawing. The server chooses their angles, in `ide/src/page/layout/curves.rs`, and here they follow a drag. */
import type { DrawnArrow, DrawnState, Point } from '../../src/protocol';

type Outline = Pick<DrawnState, 'at' | 'width' | 'height'>;

const HEAD = 9;
const ENTRY_LENGTH = 30;
const LOOP_REACH = 42;
/** In degrees, to each side of a loop's direction: where it meets the state, and where it heads for. */
const LOOP_FOOT = 27;
const LOOP_SPREAD = 36;
/** A file keeps places in steps of this. */
export const GRID = 10;

export interface Course {
  path: string;
  /** The corners of the arrowhead. */
  head: string;
}

export function plus(point: Point, step: Point, times = 1): Point {
  return { x: point.x + step.x * times, y: point.y + step.y * times };
}

export function distance(one: Point, other: Point): number {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

export function snapped({ x, y }: Point): Point {
  return { x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID };
}

function towards(degrees: number): Point {
  return { x: Math.cos((degrees * Math.PI) / 180), y: Math.sin((degrees * Math.PI) / 180) };
}

function between(from: Point, to: Point, part: number): Point {
  return plus(from, plus(to, from, -1), part);
}

function spell(...points: Point[]): string {
  return points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
}

/** A state is all that is near a level line. For a circle, that line is a point. */
function halfSpine({ width, height }: Outline): number {
  return Math.max(0, width - height) / 2;
}

export function contains(state: Outline, point: Point, margin = 0): boolean {
  const beyond = Math.max(0, Math.abs(point.x - state.at.x) - halfSpine(state));
  return Math.hypot(beyond, point.y - state.at.y) <= state.height / 2 + margin;
}

/** The end of that line which faces `direction`. */
function hub(state: Outline, direction: number): Point {
  const { x } = towards(direction);
  return plus(state.at, { x: Math.abs(x) < 0.1 ? 0 : Math.sign(x), y: 0 }, halfSpine(state));
}

function course(path: string, tip: Point, from: Point): Course {
  const back = plus({ x: 0, y: 0 }, plus(from, tip, -1), HEAD / (distance(from, tip) || 1));
  const aside = { x: -back.y, y: back.x };
  return { path, head: spell(tip, plus(plus(tip, back), aside, 0.4), plus(tip, back, 0.8), plus(plus(tip, back), aside, -0.4)) };
}

export function entry(state: Outline, direction: number): Course {
  const tip = plus(hub(state, direction), towards(direction), state.height / 2);
  const tail = plus(tip, towards(direction), ENTRY_LENGTH);
  return course(`M${spell(tail)} L${spell(tip)}`, tip, tail);
}

function loop(state: Outline, direction: number): Course {
  const around = (turn: number, reach: number): Point => plus(hub(state, direction), towards(direction + turn), state.height / 2 + reach);
  const tip = around(LOOP_FOOT, 0);
  const path = `M${spell(around(-LOOP_FOOT, 0))} C${spell(around(-LOOP_SPREAD, LOOP_REACH), around(LOOP_SPREAD, LOOP_REACH), tip)}`;
  return course(path, tip, around(LOOP_FOOT - 2, HEAD));
}

export function arrow(source: Outline, target: Outline, { angle, labelAt, labelOffset }: Pick<DrawnArrow, 'angle' | 'labelAt' | 'labelOffset'>): Course & { label: Point } {
  if (source === target) return { ...loop(source, angle), label: plus(source.at, labelOffset) };
  const left = { x: target.at.y - source.at.y, y: source.at.x - target.at.x };
  const control = plus(between(source.at, target.at, 0.5), left, Math.tan((angle * Math.PI) / 180) / 2);
  // With two equal arguments it is a point of the curve, and else the control point of the piece between them.
  const blossom = (one: number, other: number): Point => between(between(source.at, control, one), between(control, target.at, one), other);
  const leaves = (state: Outline, inside: number): number => {
    let outside = 0.5;
    for (let round = 0; round < 14; round++) {
      const middle = (inside + outside) / 2;
      if (contains(state, blossom(middle, middle))) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  const start = leaves(source, 0);
  const end = leaves(target, 1);
  const tip = blossom(end, end);
  const path = `M${spell(blossom(start, start))} Q${spell(blossom(start, end), tip)}`;
  return { ...course(path, tip, blossom(start, end)), label: plus(blossom(labelAt, labelAt), labelOffset) };
}

/** The arrow that is being drawn. */
export function tentative(source: Outline, end: Outline | Point): Course & { label: Point } {
  const target = 'at' in end ? end : { at: end, width: 0, height: 0 };
  const isLoop = source === target;
  return arrow(source, target, { angle: isLoop ? 270 : 0, labelAt: 0.5, labelOffset: { x: 0, y: isLoop ? -source.height / 2 - 38 : -14 } });
}
