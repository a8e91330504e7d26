import type { Point } from '../../src/protocol';
import { DIRECTIONS, type Canvas } from '../canvas';
import { html } from '../dom';
import { available, type Command } from './commands';
import type { Editor } from './editor';

/** The commands for what is selected, at the pointer. */
export class ContextMenu {
  readonly element = html('div', { class: 'menu', role: 'menu', hidden: '' });

  constructor(
    private readonly editor: Editor,
    private readonly canvas: Canvas,
  ) {
    this.element.addEventListener('focusout', ({ relatedTarget }) => {
      if (!this.element.contains(relatedTarget as Node | null)) this.element.hidden = true;
    });
    this.element.addEventListener('keydown', (event) => {
      const items = [...this.element.querySelectorAll('button')];
      const by = DIRECTIONS[event.key]?.y;
      if (by) items.at((items.findIndex((it) => it === event.target) + by) % items.length)?.focus();
      else if (event.key === 'Escape') canvas.frame.focus({ preventScroll: true });
      else return;
      event.preventDefault();
    });
  }

  /** `at` is a point of the drawing. */
  open(at: Point): void {
    const isOnNothing = this.editor.selection.ids.length === 0;
    const commands = available(this.editor).filter((it) => isOnNothing || !it.isGeneral);
    this.element.replaceChildren(...commands.map((it) => this.item(it, at)));
    this.element.hidden = false;
    const { x, y } = this.canvas.toFrame(at);
    const { clientWidth, clientHeight } = this.canvas.frame;
    this.element.style.left = `${Math.max(0, Math.min(x, clientWidth - this.element.offsetWidth))}px`;
    this.element.style.top = `${Math.max(0, Math.min(y, clientHeight - this.element.offsetHeight))}px`;
    this.element.querySelector('button')?.focus({ preventScroll: true });
  }

  private item(command: Command, at: Point): HTMLElement {
    const isOn = command.isOn?.(this.editor);
    const role = isOn === undefined ? 'menuitem' : 'menuitemcheckbox';
    const item = html('button', { role, 'aria-checked': isOn?.toString() }, command.title, html('kbd', {}, command.keys[0] ?? ''));
    item.addEventListener('click', () => {
      this.canvas.frame.focus({ preventScroll: true });
      command.run(this.editor, at);
    });
    return item;
  }
}
