// Settings, diffs and moving files, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { until } from './editor.mjs';
import { code, squiggle } from './session.mjs';

const importer = (path) => `import "${path}" as P\nassert P accepts "'x'"\n`;

test('a changed setting takes effect, and so does its removal', async () => {
  await code.open(code.write('spare.gram', 'S -> a\nSpare -> b\n'));
  await squiggle('warning').waitFor();
  code.configure({ 'sentential.severity': { 'unreachable-symbol': 'error' } });
  await squiggle('error').waitFor();
  code.configure({});
  await squiggle('warning').waitFor();
});

test('a diff shows no failed import, and no symbol twice', async () => {
  code.write('tracked.y', "%%\ns: 'x' ;\n");
  code.write('tracked.gram', `${importer('tracked.y')}Committed -> a\n`);
  code.git('add', 'tracked.y', 'tracked.gram');
  code.git('commit', '--message', 'Add a grammar');
  await code.open(code.write('tracked.gram', `${importer('tracked.y')}Committed -> a | b\n`));
  await code.command('Git: Refresh');
  await code.editor.locator('.dirty-diff-glyph').first().waitFor({ state: 'attached' });
  await code.command('Git: Open Changes');
  const old = code.page.locator('.monaco-diff-editor .original .monaco-editor');
  // The hint shows that the server has the old text.
  await old.locator('.view-line', { hasText: /FIRST:\sa/ }).waitFor();
  await code.page.keyboard.press('F1');
  await code.page.locator('.quick-input-box input').fill('#Committed');
  const symbols = code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'tracked.gram' });
  await symbols.first().waitFor();
  assert.equal(await symbols.count(), 1);
  assert.equal(await old.locator('.squiggly-error, .squiggly-warning').count(), 0);
  await code.page.keyboard.press('Escape');
  await code.command('View: Close All Editors');
});

test('renaming a file in the explorer changes its import', async () => {
  const tests = code.write('tests.gram', importer('before.y'));
  await code.open(code.write('before.y', "%%\ns: 'x' ;\n"));
  await code.command('File: Reveal Active File in Explorer View');
  await code.page.locator('.explorer-folders-view .monaco-list-row.focused', { hasText: 'before.y' }).waitFor();
  await code.page.keyboard.press('F2');
  await code.page.locator('.explorer-folders-view input').fill('after.y');
  await code.page.keyboard.press('Enter');
  await code.page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
  await until(() => fs.readFileSync(tests, 'utf8').includes('after.y'));
  assert.equal(fs.readFileSync(tests, 'utf8'), importer('after.y'));
  await code.page.keyboard.press('Control+B');
});
