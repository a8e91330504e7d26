// The workbench, in a real VS Code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { code, example, picture, postgresql, skip } from './session.mjs';
import { drawn, exported, focusEditor, isWithin, look, open, openWithWorkbench, panel, section, turnTo, useTheme } from './workbench.mjs';

test('the title bar opens the workbench, which follows the text', async () => {
  await openWithWorkbench('sums.gram', 'E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n');
  const first = panel().locator('tr', { has: panel().locator('th', { hasText: /^F$/ }) }).locator('td').first();
  await first.getByText('( id').waitFor();
  await panel().locator('section:first-child .railroad').waitFor();
  await panel().getByText('The grammar is SLR(1), but left-recursive, so not LL(k) for any k.').waitFor();
  assert.ok(await isWithin(panel().getByRole('columnheader', { name: 'FOLLOW' }), panel().locator('main')));
  await look('overview');
  await panel().getByText('Classes').click();
  await panel().locator('tr', { hasText: /^LL\(1\)no.*left-recursive/ }).waitFor();
  await focusEditor();
  await code.goTo(3, 16);
  await code.page.keyboard.insertText(' | num');
  await first.getByText('( id num').waitFor();
  await code.page.keyboard.insertText(" | 'half");
  await panel().locator('.problem', { hasText: 'quote is not closed' }).waitFor();
  await panel().locator('main.stale').getByText('( id num').first().waitFor();
  await code.page.keyboard.insertText("'");
  await first.getByText('num half').waitFor();
});

test('rules are drawn as railroads, and a click goes to the rule', async () => {
  await turnTo('Railroad');
  await drawn('half').waitFor();
  await panel().locator('.node.link', { hasText: /^\s*T\s*$/ }).first().click();
  await focusEditor();
  await code.page.locator('.statusbar', { hasText: 'Ln 2, Col 2' }).waitFor();
});

test('the playground steps by keyboard, highlights the rule, and saves the word', async () => {
  await turnTo('Playground');
  await panel().getByText('accepted, with 1 tree').waitFor();
  await panel().getByLabel('Word').fill('id + id * id');
  await section('trace').getByText('id + id * id $').waitFor();
  const grown = panel().locator('.tree .node:not(.ungrown)');
  await section('trace').getByRole('region').focus();
  await code.page.keyboard.press('ArrowDown');
  assert.deepEqual(await grown.allTextContents(), ['F', 'id']);
  for (const key of ['End', 'ArrowUp']) await code.page.keyboard.press(key);
  await section('trace').locator('tr.current', { hasText: 'reduce E -> E + T' }).waitFor();
  assert.ok(await isWithin(section('trace').locator('tr.current td').last(), panel().locator('main')));
  await code.editor.locator('.view-overlays [class*="TextEditorDecorationType"]').first().waitFor({ state: 'attached' });
  await panel().getByRole('button', { name: 'Save as an assertion' }).click();
  await code.line(/assert\saccepts\s"id\s\+\sid\s\*\sid"/).waitFor();
  await code.screenshot(picture('playground'));
});

test('a marked cell shows both trees, in every theme', async () => {
  await open('else.y', example('dangling-else.y'));
  await turnTo('Overview');
  await section('trees').getByText('Shift ELSE').waitFor();
  await panel().getByText('The grammar is ambiguous, so it is in no LL or LR class.').waitFor();
  await turnTo('Table');
  await panel().locator('td.bad').click();
  await drawn('Shift ELSE').waitFor();
  await drawn('Reduce stmt: IF expr THEN stmt').waitFor();
  const ink = () => drawn('Shift ELSE').evaluate((it) => getComputedStyle(it).fill);
  await useTheme('Default Dark Modern', 'vscode-dark');
  const dark = await ink();
  await useTheme('Default High Contrast', 'vscode-high-contrast');
  await look('high-contrast');
  await useTheme('Default Light Modern', 'vscode-light');
  assert.notEqual(await ink(), dark);
  await look('table');
});

test('a trace that is too wide keeps the top of its stack in sight', async () => {
  await turnTo('Playground');
  await panel().getByLabel('Word').fill('IF ID THEN IF ID THEN PRINT ID ELSE PRINT ID');
  const cell = section('trace').locator('td', { hasText: /THEN.*THEN.*ELSE \d+$/ }).first();
  await cell.scrollIntoViewIfNeeded();
  const [text, room] = [await cell.locator('bdi').boundingBox(), await cell.boundingBox()];
  assert.ok(text.x < room.x && text.x + text.width <= room.x + room.width);
});

test('the LR automaton pans, zooms and exports', async () => {
  await turnTo('Diagram');
  await drawn('stmt: IF expr THEN stmt • ELSE stmt').waitFor();
  await look('automaton-light');
  await useTheme('Default Dark Modern', 'vscode-dark');
  const box = () => panel().locator('.frame .node').first().boundingBox();
  const before = await box();
  await panel().locator('.frame').focus();
  await code.page.keyboard.press('ArrowLeft');
  assert.ok((await box()).x > before.x);
  await code.page.keyboard.press('+');
  assert.ok((await box()).width > before.width);
  assert.match(String(await exported('SVG', 'else-diagram.svg')), /^<svg[^]*fill="rgb\(31, 31, 31\)"[^>]*>stmt: IF expr THEN stmt • ELSE stmt/);
  assert.equal((await exported('PNG', 'else-diagram.png')).toString('latin1', 1, 4), 'PNG');
  await turnTo('Conflicts');
  await drawn('Shift ELSE').waitFor();
  assert.match(String(await exported('TikZ', 'else-conflicts.tex')), /begin\{tikzpicture\}[^]*Shift/);
});

test('symbols stay text in every view', async () => {
  const names = ['<script>', '"]; x', '&lt;\\N'];
  await open('odd.gram', `S -> ${names.map((it) => `'${it}'`).join(' ')}\n`);
  for (const [title, where] of [['Diagram', 'text'], ['Railroad', 'text'], ['Table', 'th'], ['Overview', 'button']]) {
    await turnTo(title);
    for (const name of names) await panel().locator(`main ${where}`, { hasText: name }).first().waitFor();
  }
  await panel().locator('main button', { hasText: names[0] }).click();
  for (const name of names) await drawn(name).waitFor();
  assert.equal(await panel().locator('main script').count(), 0);
});

test('a finite automaton is drawn, and its working is shown', async () => {
  await open('ends.automaton', example('ends-in-ab.automaton'));
  await turnTo('Diagram');
  await drawn('a, b').waitFor();
  await look('nfa');
  await turnTo('Subsets');
  await section('table').locator('th', { hasText: '→' }).waitFor();
  await turnTo('Elimination');
  await section('graph').locator('.frame svg').waitFor();
  await look('elimination');
});

test('a pushdown automaton runs a word', async () => {
  await open('mirror.automaton', 'pda P {\n  start p\n  accept by empty\n  p a -> p A\n  p c -> q\n  q a A -> q\n}\n');
  await turnTo('Playground');
  await panel().getByLabel('Word').fill('aacaa');
  await section('trace').getByText('A A').first().waitFor();
  await look('pushdown');
  await turnTo('Pumping');
  await look('pumping');
});

test('an accepting lasso is drawn, and a sentence has its witnesses', async () => {
  await open('often.automaton', example('infinite-words.automaton'));
  await turnTo('Emptiness');
  await panel().getByText('This lasso accepts').waitFor();
  await drawn('grant').waitFor();
  await look('lasso');
  await open('logic.automaton', example('sentences.automaton'));
  await turnTo('Overview');
  await panel().getByText('First-order definable').waitFor();
  await look('sentence');
});

test('the bisimulation game is played on its board', async () => {
  await open('tea.automaton', 'lts L {\n  p a -> q\n  q b -> r\n  q c -> r\n  s a -> t, u\n  t b -> r\n  u c -> r\n}\nassert L[p] !~ L[s]\n');
  await code.goTo(9, 10);
  await turnTo('Game');
  const token = (state) => panel().locator('.node.accent', { hasText: state });
  await token('s').waitFor();
  await panel().locator('.edge.link text').first().click();
  await token('q').waitFor();
  await token(/[tu]/).waitFor();
  await look('game');
});

test('EBNF shows its notation, and its operators as railroads', async () => {
  await open('json.ebnf', example('json.ebnf'));
  await turnTo('Railroad');
  await drawn('member').waitFor();
  await code.editor.getByText('W3C EBNF').waitFor();
  await code.screenshot(picture('railroad'));
});

test('a diagram opens fitted, or on its start state if it is too large for that', async () => {
  const isInSight = (part) => isWithin(panel().locator(part).first(), panel().locator('.frame'));
  assert.ok(await isInSight('.railroad'));
  await turnTo('Diagram');
  await panel().locator('.node.start').waitFor();
  assert.deepEqual([await isInSight('.node.start'), await isInSight('.frame .graph')], [true, false]);
});

test('postgresql.y shows only the rows in sight, and the neighbourhood of a state', { skip }, async () => {
  await open(postgresql);
  await turnTo('Table');
  const scroller = section('table').getByRole('region');
  await scroller.locator('table.windowed').waitFor();
  await scroller.evaluate((it) => it.scrollTo(0, 22 * 4000));
  await scroller.locator('th', { hasText: /^4010$/ }).waitFor();
  assert.ok((await scroller.locator('td').count()) < 2000);
  await look('large-table');
  await scroller.locator('th', { hasText: /^4010$/ }).click();
  await panel().getByText('Around state 4010').waitFor();
  await panel().getByLabel('State').fill('a_expr BETWEEN . opt');
  await drawn(/a_expr BETWEEN • opt/).waitFor();
  assert.ok((await panel().locator('.node').count()) < 15);
});

const STATEMENTS = `%token IF ELSE NAME NUM
%token ASSIGN ":="
%%
stmt: IF expr stmt
    | IF expr stmt ELSE stmt
    | NAME ASSIGN expr ';'
    | type NAME ';'
    ;
type: %empty | NAME ;
expr: expr '-' expr
    | NUM
    ;
`;

test('conflicts are listed by cause, and a click picks one', async () => {
  await useTheme('Default Light Modern', 'vscode-light');
  await open('statements.y', STATEMENTS);
  await turnTo('Conflicts');
  await panel().getByText('from 3 causes').waitFor();
  await section('table').getByText("expr '-' expr • '-' expr").click();
  await drawn("Shift '-'").waitFor();
  await code.screenshot(picture('conflicts'));
});

test('choosing the tree that was meant writes its declaration', async () => {
  await open('minus.y', "%token NUM\n%%\ne: e '-' e\n | NUM ;\n");
  await turnTo('Conflicts');
  await panel().getByRole('button', { name: 'I mean the second tree' }).waitFor();
  await look('choose-a-tree');
  await panel().getByRole('button', { name: 'I mean the second tree' }).click();
  await code.line(/%left\s'-'/).waitFor();
  await panel().getByText('No conflicts').waitFor();
});
