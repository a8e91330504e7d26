// Finds things in the workbench of the one VS Code.
import fs from 'node:fs';
import { until } from './editor.mjs';
import { code, project } from './session.mjs';

export const panel = () => code.page.frameLocator('iframe.webview:visible').last().frameLocator('#active-frame');
export const section = (kind) => panel().locator(`section[data-kind="${kind}"]`);
export const drawn = (text) => panel().locator('.frame svg text', { hasText: text }).first();
export const look = (name) => code.screenshot(project(`target/screenshots/${name}.png`));

export async function turnTo(title) {
  await panel().getByRole('tab', { name: title }).click();
  await panel().getByRole('tab', { name: title, selected: true }).waitFor();
}

export async function focusEditor() {
  await code.page.locator('.tabs-container').first().locator('.tab.active').click();
}

/** On the left of a workbench that is open. Without `text`, `name` is the path of a file. */
export async function open(name, text) {
  await focusEditor();
  await code.open(text === undefined ? name : code.write(name, text));
}

export async function openWithWorkbench(name, text) {
  await code.command('View: Close All Editors');
  await code.open(code.write(name, text));
  await code.page.locator('.editor-actions').getByRole('button', { name: /Open Workbench/ }).click();
}

export async function useTheme(theme, kind) {
  code.configure({ 'workbench.colorTheme': theme });
  await panel().locator(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
}

/** Saves the first picture under the suggested name, which must be `name`, and returns its bytes. */
export async function exported(format, name) {
  await panel().getByRole('button', { name: `Export as ${format}` }).first().click();
  await code.page.locator('.quick-input-widget', { hasText: `Export as ${format}` }).waitFor();
  const file = `${code.state}/work/${name}`;
  await until(async () => {
    if (await code.page.locator('.quick-input-widget').isVisible()) await code.page.keyboard.press('Enter');
    return fs.existsSync(file) && fs.statSync(file).size > 0;
  });
  return fs.readFileSync(file);
}

/** Whether all of `inner` is within `outer`. */
export async function isWithin(inner, outer) {
  const [part, whole] = [await inner.boundingBox(), await outer.boundingBox()];
  return part.x >= whole.x - 1 && part.y >= whole.y - 1 && part.x + part.width <= whole.x + whole.width + 1 && part.y + part.height <= whole.y + whole.height + 1;
}
