// The language features, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { code, example, picture, postgresql, project, skip, squiggle } from './session.mjs';

test('a conflict appears after typing, and its hover draws both trees', async () => {
  await code.command('View: Close All Editors');
  await code.open(code.write('parser.y', example('dangling-else.y').replace(/.*ELSE stmt\n/, '')));
  await code.editor.locator('.squiggly-unnecessary, .squiggly-hint').first().waitFor({ state: 'attached' });
  assert.equal(await squiggle('warning').count(), 0);
  await code.goTo(4, 24);
  await code.page.keyboard.insertText('\n    | IF expr THEN stmt ELSE stmt');
  await squiggle('warning').waitFor();
  await code.goTo(5, 10);
  const hover = await code.hover('One input, two trees');
  await hover.getByText('goes with the nearest').waitFor();
  await hover.getByText('IF expr THEN IF expr THEN stmt • ELSE stmt').last().waitFor();
  await code.screenshot(picture('conflict'), { x: 48, y: 34, width: 1100, height: 520 });
});

test('a quick fix removes the conflict', async () => {
  await code.codeAction('%prec');
  await code.line('%prec LOWER_THAN_ELSE').waitFor();
  await squiggle('warning').waitFor({ state: 'detached' });
});

test('hover shows FIRST and FOLLOW', async () => {
  await code.open(code.write('expressions.gram', example('expressions.gram')));
  await code.goTo(4, 1);
  assert.match(await (await code.hover('FOLLOW')).innerText(), /FIRST: id \(\s+FOLLOW: \$ \+ \* \)/);
});

test('left factoring is one undo step', async () => {
  await code.goTo(2, 1);
  await code.codeAction('Left-factor');
  await code.line('-> = E | : S').waitFor();
  await code.page.keyboard.press('Control+Z');
  await code.line('-> id = E | id : S').waitFor();
  assert.equal(await code.line("S'").count(), 0);
});

test('the grammar converts to CNF', async () => {
  await code.goTo(3, 1);
  await code.codeAction('Chomsky normal form');
  await code.line(/T_plus.*->\s\+/).waitFor();
  await code.line('Textbook notation').waitFor();
});

test('an unreachable state is underlined and can be removed', async () => {
  await code.open(code.write('a.automaton', example('ends-in-ab.automaton')));
  await squiggle('warning').waitFor();
  await code.goTo(8, 4);
  await code.codeAction('Remove the state');
  await code.line('lost b').waitFor({ state: 'detached' });
});

test('actions are highlighted as C, and what they rule out opens as a new file', async () => {
  // In a tail, `@$` would no longer cover the prefix.
  const calculator = fs.readFileSync(project('tests/cases/calculator.y'), 'utf8').replace('= memory; }', () => '= @$.last_line; }');
  await code.open(code.write('calculator.y', calculator));
  await code.goTo(26, 1);
  const colour = (text) => code.line('for (int i').locator('span > span', { hasText: text }).first().getAttribute('class');
  assert.equal(new Set([await colour('for'), await colour('int'), await colour('$$'), await colour('expr')]).size, 4);
  await code.screenshot(project('target/screenshots/highlighting.png'));
  await code.codeAction(/Left-factor .command., in a new file/);
  await code.page.locator('.monaco-editor[data-uri$=".left-factor.gram"] .view-line', { hasText: "command'" }).first().waitFor();
});

test('an assertion fails as it is typed, and a selection has a FIRST set', async () => {
  await code.open(code.write('claims.gram', '%parser LL(2)\nS -> A b c\nA -> a A | ε\n'));
  await code.goTo(4, 1);
  await code.page.keyboard.insertText('assert accepts "a c"');
  await squiggle('error').waitFor();
  await code.goTo(4, 3);
  await code.hover('rejected at token 2');
  await code.page.keyboard.press('Escape');
  await code.goTo(2, 6);
  for (let count = 0; count < 3; count++) await code.page.keyboard.press('Shift+ArrowRight');
  await code.hover(/Symbols A b\s*FIRST \(k = 2\)/);
});

test('a name is completed and renamed, and hints and a lens show', async () => {
  await code.open(code.write('names.y', "%%\nlist: item { use($1); } ;\nitem: 'a' ;\n"));
  await code.editor.locator('.codelens-decoration', { hasText: 'LALR(1)' }).waitFor();
  await code.line(/\$1\s*item/).waitFor();
  await code.goTo(2, 11);
  await code.page.keyboard.insertText(' it');
  await code.pressUntil(['Control+Space'], code.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'item' }));
  await code.page.keyboard.press('Tab');
  await code.line('item item').waitFor();
  await code.pressUntil(['F2'], code.page.locator('.rename-input:focus'));
  await code.page.keyboard.insertText('entry');
  await code.page.keyboard.press('Enter');
  await code.line('entry entry').waitFor();
  await code.line('item').waitFor({ state: 'detached' });
});

test('postgresql.y opens clean', { skip }, async () => {
  await code.open(postgresql);
  await code.goTo(fs.readFileSync(postgresql, 'utf8').split('\n').findIndex((line) => /^a_expr\b/.test(line)) + 1, 2);
  await code.hover(/FIRST:.* and \d+ more/);
  assert.equal(await code.editor.locator('.squiggly-warning, .squiggly-error').count(), 0);
});
