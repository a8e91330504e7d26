/** The panel: a bar of definitions, pages and fields, and below it the sections of one page. */
import type { Notice, ToPanel } from '../src/messages';
import type { Page } from '../src/protocol';
import { Bar } from './bar';
import { html, problemElement, send } from './dom';
import { Sections } from './sections';

const MOST_PROBLEMS = 2;

const bar = new Bar();
const problem = html('div', { class: 'problem', role: 'status' });
const sections = new Sections();
let shown = '';
document.body.append(bar.element, problem, sections.element);

/** A drawing lists its own problems, and must not move under the pointer as they come and go. */
function showProblems({ error, sections }: Page, others: Notice[]): void {
  const drawings = sections.flatMap((it) => (it.kind === 'graph' && it.drawing ? [it.drawing] : []));
  const isListed = drawings.some((it) => it.problems.some(({ message }) => message === error?.text));
  const rest = drawings.length > 0 ? [] : others.filter((it) => it.text !== error?.text);
  const all = [...(error && !isListed ? [error] : []), ...rest];
  const lines = all.slice(0, MOST_PROBLEMS).map(({ text, range }) => html('p', {}, problemElement(text, range)));
  const more = all.length > lines.length ? [html('p', { class: 'faint' }, `And ${all.length - lines.length} more in the Problems view.`)] : [];
  problem.replaceChildren(...lines, ...more);
}

function show(file: string, page: Page, problems: Notice[] = []): void {
  const subject = JSON.stringify([file, page.name]);
  showProblems(page, problems);
  // Half a rule is the usual state while typing, so the last good page stays, dimmed.
  const isStale = page.titles.length === 0 && page.sections.length === 0 && subject === shown;
  sections.element.classList.toggle('stale', isStale);
  sections.element.inert = isStale;
  if (isStale) return;
  shown = subject;
  bar.update(file, page);
  sections.update(subject + page.title, page.sections);
}

function focusDrawing(): void {
  document.querySelector<HTMLElement>('.editable .frame')?.focus({ preventScroll: true });
}

window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
  document.body.setAttribute('aria-busy', String(data.type === 'busy'));
  if (data.type === 'page') show(data.file, data.page, data.problems);
  if (data.type === 'focus') focusDrawing();
  if (data.type === 'drawn') sections.answered(data.refusal);
  if (data.type === 'notice') show('', { names: [], name: '', titles: [], title: '', importedAs: '', controls: [], sections: [], error: { text: data.text } });
});
// VS Code hands the focus to the page as a whole.
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) focusDrawing();
});
// The panel has no history of its own, so outside a field these keys are meant for the file.
window.addEventListener('keydown', (event) => {
  const isInField = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  const commands = { z: event.shiftKey ? 'redo' : 'undo', y: 'redo', s: 'save' } as const;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !isInField && key in commands) send({ type: 'command', command: commands[key as keyof typeof commands] });
});
send({ type: 'ready' });
