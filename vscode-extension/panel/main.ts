/** The panel: a bar of definitions, pages and fields, and below it the sections of one page. */
import type { ToPanel } from '../src/messages';
import type { Page } from '../src/protocol';
import { Bar } from './bar';
import { cellElement, html, send } from './dom';
import { Sections } from './sections';

const bar = new Bar();
const problem = html('p', { class: 'problem', role: 'status' });
const sections = new Sections();
let shown = '';
document.body.append(bar.element, problem, sections.element);

function show(file: string, page: Page): void {
  const subject = JSON.stringify([file, page.name]);
  problem.replaceChildren(...(page.error ? [cellElement('span', { ...page.error, isSentence: true })] : []));
  // Half a rule is the usual state while typing, so the last good page stays, dimmed.
  const isStale = page.titles.length === 0 && subject === shown;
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
  if (data.type === 'notice') show('', { names: [], name: '', titles: [], title: '', importedAs: '', controls: [], sections: [], error: { text: data.text } });
});
send({ type: 'ready' });
