/** The panel: a bar of definitions, pages and fields, and below it the sections of one page. */
import type { ToPanel } from '../src/messages';
import type { Page } from '../src/protocol';
import { Bar } from './bar';
import { html, problemElement, send } from './dom';
import { Sections } from './sections';

const bar = new Bar();
const problem = html('p', { class: 'problem', role: 'status' });
const sections = new Sections();
let shown = '';
document.body.append(bar.element, problem, sections.element);

function show(file: string, page: Page): void {
  const subject = JSON.stringify([file, page.name]);
  // A drawing lists its own problems, and must not move under the pointer as they come and go.
  const isListed = page.sections.some((it) => it.kind === 'graph' && it.drawing?.problems.some(({ message }) => message === page.error?.text));
  problem.replaceChildren(...(page.error && !isListed ? [problemElement(page.error.text, page.error.range)] : []));
  // Half a rule is the usual state while typing, so the last good page stays, dimmed.
  const isStale = page.titles.length === 0 && page.sections.length === 0 && subject === shown;
  sections.element.classList.toggle('stale', isStale);
  sections.element.inert = isStale;
  if (isStale) return;
  shown = subject;
  bar.update(file, page);
  sections.update(subject + page.title, page.sections);
}

window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
  document.body.setAttribute('aria-busy', String(data.type === 'busy'));
  if (data.type === 'page') show(data.file, data.page);
  if (data.type === 'drawn') sections.answered(data.refusal);
  if (data.type === 'notice') show('', { names: [], name: '', titles: [], title: '', importedAs: '', controls: [], sections: [], error: { text: data.text } });
});
// The panel has no history of its own, so outside a field these keys are meant for the file.
window.addEventListener('keydown', (event) => {
  const isInField = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  const commands = { z: event.shiftKey ? 'redo' : 'undo', y: 'redo', s: 'save' } as const;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !isInField && key in commands) send({ type: 'command', command: commands[key as keyof typeof commands] });
});
send({ type: 'ready' });
