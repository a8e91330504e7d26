// The walkthrough, the examples and an empty file, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { code, project } from './session.mjs';
import { drawn, look } from './workbench.mjs';

test('every example has a title and a description', () => {
  const listed = JSON.parse(fs.readFileSync(project('vscode-extension/src/examples.json'), 'utf8'));
  assert.deepEqual(listed.filter((it) => it.title && it.description).map((it) => it.file).sort(), fs.readdirSync(project('examples')).sort());
});

test('an example opens beside the walkthrough under its own name, and ticks its step', async () => {
  await code.command('View: Close All Editors');
  await code.command('Welcome: Open Walkthrough');
  await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Get started with Sentential' }).click();
  const button = code.page.getByRole('button', { name: 'Open a Bison file' });
  await button.click();
  await code.page.locator('.tab', { hasText: 'dangling-else.y' }).waitFor();
  await drawn('Shift ELSE').waitFor();
  await code.page.locator('.getting-started-step .complete').waitFor();
  assert.equal(await code.page.locator('.getting-started-step .complete').count(), 1);
  assert.ok(await code.page.locator('.getting-started-step').first().isVisible());
  await look('walkthrough');
});

test('an empty file offers a starter', async () => {
  await code.command('View: Close All Editors');
  await code.open(code.write('empty.automaton', ''));
  await code.editor.locator('.codelens-decoration a', { hasText: 'finite automaton' }).click();
  await code.line(/^[dn]fa\s/).waitFor();
  await code.editor.locator('.codelens-decoration', { hasText: 'Start with' }).waitFor({ state: 'detached' });
  await code.page.keyboard.press('Control+S');
});
