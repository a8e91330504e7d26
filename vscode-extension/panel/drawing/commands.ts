/** What the buttons and the keys of a drawing do. */
import type { Point } from '../../src/protocol';
import { DIRECTIONS } from '../canvas';
import { button, html } from '../dom';
import type { Editor } from './editor';
import { GRID, plus } from './geometry';

export interface Command {
  label: string;
  title: string;
  /** The first is the one that the button tells of. */
  keys: string[];
  /** Whether this kind of automaton has it at all. */
  exists?(editor: Editor): boolean;
  applies(editor: Editor): boolean;
  isOn?(editor: Editor): boolean;
  /** It is not about the selection. */
  isGeneral?: true;
  /** `at` is where the pointer asked for it. */
  run(editor: Editor, at?: Point): void;
}

const hasState = ({ selection }: Editor): boolean => selection.state !== undefined;
const hasSets = ({ drawing }: Editor): boolean => drawing().editing?.sets !== undefined;

const COMMANDS: Command[] = [
  { label: '+ State', title: 'Add a state', keys: ['N'], isGeneral: true, applies: () => true, run: (it, at): void => { it.addState(at); } },
  { label: '→ Transition', title: 'Draw a transition', keys: ['T'], applies: hasState, isOn: (it) => it.connection !== undefined, run: (it): void => { it.beginArrow(); } },
  { label: 'Start', title: 'Start state', keys: ['S'], applies: hasState, isOn: (it) => it.selection.state?.entry !== undefined, run: (it): void => { it.toggleStart(); } },
  {
    label: 'Final',
    title: 'Final state',
    keys: ['F'],
    exists: (it) => !hasSets(it),
    applies: (it) => it.selection.states.length > 0,
    isOn: ({ selection: { states } }) => states.length > 0 && states.every((state) => state.isFinal),
    run: (it): void => { it.toggleFinal(); },
  },
  {
    label: 'Accepting set',
    title: 'Accepting set',
    keys: ['F'],
    exists: hasSets,
    applies: (it) => it.selection.states.length > 0,
    isOn: ({ drawing, selection: { states } }) => drawing().editing?.sets?.some((set) => set.length === states.length && states.every(({ name }) => set.includes(name))) ?? false,
    run: (it): void => { it.toggleFinal(); },
  },
  { label: 'Rename', title: 'Change the name or the label', keys: ['Enter', 'F2'], applies: (it) => it.selection.ids.length === 1, run: (it): void => { it.rename(); } },
  { label: 'Delete', title: 'Delete', keys: ['Delete', 'Backspace'], applies: (it) => it.selection.ids.length > 0, run: (it): void => { it.remove(); } },
  { label: 'Arrange', title: 'Arrange all the states', keys: ['A'], isGeneral: true, applies: (it) => it.drawing().states.length > 1, run: (it): void => { it.arrange(); } },
];

export function available(editor: Editor): Command[] {
  return COMMANDS.filter((command) => (command.exists?.(editor) ?? true) && command.applies(editor));
}

export class Toolbar {
  private readonly buttons: HTMLButtonElement[];
  readonly element = html('div', { class: 'toolbar', role: 'toolbar', 'aria-label': 'Drawing' });

  constructor(
    private readonly editor: Editor,
    frame: HTMLElement,
  ) {
    this.buttons = COMMANDS.map((command) =>
      button(command.label, `${command.title} (${command.keys[0] ?? ''})`, () => {
        frame.focus({ preventScroll: true });
        command.run(editor);
      }),
    );
    this.element.append(...this.buttons);
  }

  update(): void {
    COMMANDS.forEach((command, at) => {
      Object.assign(this.buttons[at] ?? {}, { hidden: command.exists?.(this.editor) === false, disabled: !command.applies(this.editor), ariaPressed: command.isOn?.(this.editor) ?? null });
    });
  }
}

export type Key = Pick<KeyboardEvent, 'key' | 'shiftKey'>;

/** False if the key means nothing here. */
export function press(editor: Editor, { key, shiftKey }: Key): boolean {
  const direction = DIRECTIONS[key];
  const by = shiftKey ? -1 : 1;
  if (editor.prompt.isOpen) {
    editor.prompt.press(key);
  } else if (key === 'Escape') {
    editor.cancel();
  } else if (editor.connection) {
    if (key === 'Enter') editor.endArrow();
    else if (key === 'Tab' || direction) editor.aimFurther(direction ? direction.x + direction.y : by);
    else return false;
  } else if (key === 'Tab') {
    editor.refusal = undefined;
    const isInside = editor.selection.advance(by);
    editor.changed();
    return isInside;
  } else if (key === ' ') {
    editor.selection.keep();
  } else if (direction && editor.selection.states.length > 0) {
    editor.nudgeBy(plus({ x: 0, y: 0 }, direction, shiftKey ? 5 * GRID : GRID));
  } else {
    const command = available(editor).find((it) => it.keys.some((own) => own.toLowerCase() === key.toLowerCase()));
    if (!command) return false;
    command.run(editor);
  }
  return true;
}

/** What can be done next, in a line. */
export function advice({ prompt, connection, selection, drawing }: Editor): string {
  const { hasLines, hasSilentMoves, sets } = drawing().editing ?? {};
  if (prompt.isOpen && selection.state && !connection) return 'Type the name, then Enter.';
  if (prompt.isOpen) return `Type the label, then Enter.${hasSilentMoves ? ' An empty one is ε.' : ''}${hasLines ? ' Shift+Enter begins another.' : ''}`;
  if (connection) return 'Click the target, or reach it with Tab and press Enter.';
  if (selection.arrow) return 'Double-click or Enter changes the label.';
  if (selection.states.length > 0 && sets) return 'Shift+click selects more states for an accepting set. Drag from the rim for a transition.';
  if (selection.states.length > 0) return 'Drag it or use the arrow keys. Drag from its rim for a transition.';
  return 'Double-click to add a state. Drag from the rim of one for a transition.';
}
