// Blame and repairs, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { until } from './editor.mjs';
import { code, picture, postgresql, project, skip, squiggle } from './session.mjs';

const SQL = `%token DROP TABLE INDEX NAME CONCURRENTLY CASCADE ON
%%
stmt: DROP INDEX NAME cascade               { drop_index($3, $4); }
    | DROP TABLE NAME cascade               { drop_table($3, $4); }
    | INDEX concurrently ON NAME            { reindex($4, $2); }
    ;
cascade: %empty { $$ = 0; } | CASCADE { $$ = 1; } ;
concurrently: %empty { $$ = 0; } | CONCURRENTLY { $$ = 1; } ;
`;

const problems = () => code.page.locator('.markers-panel .monaco-list-row', { hasText: 'reduce-conflict' });

test('a new conflict stands on the edit, and its repair keeps every sentence', async () => {
  await code.command('View: Close All Editors');
  const file = code.write('sql.y', SQL);
  code.git('add', 'sql.y');
  code.git('commit', '-m', 'Add the grammar');
  await code.open(file);
  await code.command('View: Focus Problems');
  await code.goTo(4, 200);
  await code.type('\n    | DROP INDEX concurrently NAME ON NAME  { drop($4); }', { rest: 300 });
  await problems().filter({ hasText: 'This new alternative adds' }).filter({ hasText: 'Ln 5' }).waitFor();
  await problems().filter({ hasText: 'DROP INDEX • NAME ON NAME' }).waitFor();
  assert.equal(await problems().count(), 1);
  await code.goTo(5, 10);
  const menu = code.page.locator('.action-widget .monaco-list-row');
  await code.pressUntil(['Control+.'], menu.filter({ hasText: 'still rejects some input' }).first());
  assert.match(await menu.nth(1).innerText(), /Inline `concurrently` into `stmt` \(keeps every sentence\)/);
  await code.screenshot(picture('repair'), { x: 48, y: 34, width: 1232, height: 620 });
  await code.page.keyboard.press('Enter');
  await code.line(/DROP\sINDEX\sCONCURRENTLY\sNAME/).waitFor();
  await squiggle('warning').waitFor({ state: 'detached' });
  await code.page.keyboard.press('Control+S');
});

test('a flood in postgresql.y is one problem, whose hover has the trees', { skip }, async () => {
  const text = fs.readFileSync(postgresql, 'utf8');
  await code.open(code.write('flood.y', text));
  const line = text.split('\n').indexOf('target_el') + 2;
  await code.goTo(line, 200);
  await code.type('\n  | a_expr ColId ', { rest: 300 });
  await problems().filter({ hasText: 'can be parsed in two ways' }).waitFor();
  await until(async () => (await problems().count()) === 1);
  assert.match(await problems().innerText(), new RegExp(`Ln ${line + 1},`));
  await code.command('View: Toggle Panel Visibility');
  await code.goTo(line + 1, 8);
  const hover = await code.hover('One input, two trees');
  await hover.getByRole('link', { name: /workbench/ }).waitFor();
  await code.screenshot(project('target/screenshots/flood.png'));
  await code.page.keyboard.press('Control+S');
});
