import type { Point } from '../../src/protocol';
import { html } from '../dom';

export interface Question {
  /** In the pixels of the canvas. */
  at: Point;
  label: string;
  value: string;
  placeholder?: string;
  hasLines?: boolean;
  answer(text: string): void;
}

/** A field on top of the drawing, for a name or a label. Enter and a click elsewhere take it, and Escape drops it. */
export class Prompt {
  readonly element = html('textarea', { class: 'prompt', spellcheck: 'false', wrap: 'off', hidden: '' });
  private question: Question | undefined;

  constructor(private readonly onClose: () => void) {
    this.element.addEventListener('input', () => { this.resize(); });
    this.element.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      const isNewLine = event.shiftKey && this.question?.hasLines;
      if (event.key !== 'Escape' && (event.key !== 'Enter' || isNewLine)) return;
      event.preventDefault();
      this.close(event.key === 'Enter');
    });
    // An empty label is ε, which nobody means by clicking away.
    this.element.addEventListener('blur', () => { this.close(this.element.value !== ''); });
  }

  get isOpen(): boolean {
    return this.question !== undefined;
  }

  ask(question: Question): void {
    this.question = question;
    Object.assign(this.element, { hidden: false, value: question.value, placeholder: question.placeholder ?? '', ariaLabel: question.label });
    this.resize();
    this.element.focus({ preventScroll: true });
    this.element.select();
  }

  /** For a key that was pressed before the field was there. */
  press(key: string): void {
    if (key === 'Enter' || key === 'Escape') this.close(key === 'Enter');
    else if (key.length === 1) this.element.setRangeText(key, this.element.selectionStart, this.element.selectionEnd, 'end');
    this.resize();
  }

  private close(isTaken: boolean): void {
    const question = this.question;
    if (!question) return;
    this.question = undefined;
    if (isTaken) question.answer(this.element.value);
    this.onClose();
    this.element.hidden = true;
  }

  private resize(): void {
    const { element, question } = this;
    if (!question || !element.parentElement) return;
    const lines = element.value.split('\n');
    element.rows = lines.length;
    element.cols = Math.max(6, element.placeholder.length, ...lines.map((line) => line.length)) + 1;
    const within = (middle: number, length: number, room: number): string => `${Math.max(2, Math.min(room - length - 2, middle - length / 2))}px`;
    element.style.left = within(question.at.x, element.offsetWidth, element.parentElement.clientWidth);
    element.style.top = within(question.at.y, element.offsetHeight, element.parentElement.clientHeight);
  }
}
