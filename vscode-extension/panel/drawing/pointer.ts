/** Drawing by mouse, pen or touch. */
import { drag, type D3DragEvent } from 'd3-drag';
import { select } from 'd3-selection';
import type { DrawnState, Point } from '../../src/protocol';
import type { Canvas } from '../canvas';
import type { Editor } from './editor';
import { contains, distance, plus, snapped } from './geometry';
import type { ContextMenu } from './menu';
import { RIM } from './render';

/** In pixels. A shorter drag is a click. */
const SLACK = 4;

type Drag = D3DragEvent<SVGGElement, unknown, unknown>;

/** `layer` holds the drawing, and outlasts its elements, which are made anew at each step of a drag. */
export function listenToPointer(layer: SVGGElement, canvas: Canvas, editor: Editor, menu: ContextMenu): void {
  const stateAt = (point: Point, margin: number): DrawnState | undefined => editor.drawing().states.findLast((state) => contains(state, point, margin));
  const aimAt = (point: Point): void => { editor.aimArrow(stateAt(point, RIM) ?? point); };
  const isActive = (): boolean => editor.drawing().editing !== undefined;
  const selectArrow = (target: EventTarget | null): boolean => {
    const { states, arrows } = editor.drawing();
    const drawn = arrows[Number((target as Element).closest('.edge')?.id.slice(1))];
    if (drawn) editor.selection.selectArrow(states[drawn.source]?.name ?? '', states[drawn.target]?.name ?? '');
    return drawn !== undefined;
  };

  const take = (start: Drag): void => {
    const { shiftKey } = start.sourceEvent as MouseEvent;
    const state = stateAt(start, 0) ?? stateAt(start, RIM);
    canvas.frame.focus({ preventScroll: true });
    if (!state) return;
    if (editor.connection) {
      editor.aimArrow(state);
      start.on('end', () => { editor.endArrow(); });
      return;
    }
    const isOnRim = !contains(state, start);
    const home = state.at;
    let isDragged = false;
    editor.refusal = undefined;
    if (shiftKey) editor.selection.toggle(state.name);
    else if (!editor.selection.states.includes(state)) editor.selection.selectState(state.name);
    editor.changed();
    start.on('drag', (moved: Drag) => {
      if (!isDragged && distance(moved, start) * canvas.scale < SLACK) return;
      const isCancelled = isDragged && !editor.isMidGesture;
      if (isCancelled) return;
      if (!isDragged && isOnRim) editor.beginArrow(state);
      isDragged = true;
      const now = editor.selection.states.find((it) => it.name === state.name);
      if (isOnRim) aimAt({ x: moved.x, y: moved.y });
      else if (now) editor.carry(plus(snapped(plus(home, plus(moved, start, -1))), now.at, -1));
    });
    start.on('end', () => {
      if (isDragged && isOnRim) editor.endArrow();
      else if (isDragged) editor.drop();
      else if (!shiftKey) editor.selection.selectState(state.name);
      editor.changed();
    });
  };

  const behaviour = drag<SVGGElement, unknown>()
    .container(layer)
    .subject(({ x, y }: Point) => (isActive() && stateAt({ x, y }, RIM) ? { x, y } : undefined))
    .clickDistance(SLACK)
    .on('start', take);
  select(layer).call(behaviour);

  canvas.frame.addEventListener('click', (event) => {
    if (!isActive() || editor.prompt.isOpen || stateAt(canvas.pointAt(event), RIM)) return;
    if (!editor.connection && selectArrow(event.target)) editor.changed();
    else editor.cancel();
  });
  canvas.frame.addEventListener('dblclick', (event) => {
    if (!isActive()) return;
    const point = canvas.pointAt(event);
    if (stateAt(point, RIM) ?? editor.selection.arrow) editor.rename();
    else editor.addState(point);
  });
  canvas.frame.addEventListener('contextmenu', (event) => {
    if (!isActive()) return;
    event.preventDefault();
    const point = canvas.pointAt(event);
    const state = stateAt(point, RIM);
    const isByKey = event.button !== 2 && !event.ctrlKey;
    if (state && !isByKey && !editor.selection.states.includes(state)) editor.selection.selectState(state.name);
    else if (!state && !isByKey && !selectArrow(event.target)) editor.selection.clear();
    editor.changed();
    menu.open(isByKey ? (editor.selection.state?.at ?? canvas.middle) : point);
  });
  // An arrow that the button or the key began follows the pointer too.
  canvas.frame.addEventListener('pointermove', (event) => {
    if (event.buttons === 0) aimAt(canvas.pointAt(event));
  });
}
