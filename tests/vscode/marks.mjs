// How much the text says of a conflict, in a real VS Code.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { until } from './editor.mjs';
import { code, example, project, skip } from './session.mjs';
import { drawn, isWithin, look, panel, section } from './workbench.mjs';

const awk = project('../shared/corpus/yacc/awk.y');
const bulb = () => code.page.locator('.action-widget .monaco-list-row.action');

/** It has trees and a link, and nothing to scroll to. */
async function fittingHover() {
  const measure = (it) => ({ needed: it.scrollHeight, shown: it.clientHeight, text: it.textContent });
  let hover;
  let size;
  // VS Code closes a hover when the marks change, as they do once their examples are found.
  await until(async () => {
    hover = await code.hover(/[┌└]─/);
    await code.page.waitForTimeout(200);
    return (size = await hover.locator('.monaco-hover-content').evaluate(measure, null, { timeout: 500 }).catch(() => undefined));
  });
  assert.ok(size.needed <= Math.min(size.shown, 250), JSON.stringify(size));
  return hover;
}

test('left recursion is one mark, and one action says that only LALR(1) is meant', async () => {
  await code.command('View: Close All Editors');
  await code.open(code.write('recursive.gram', 'E -> E + T | E - T | T\nT -> id\n'));
  await code.line(/^E\s->\sE\s\+\sT\s\|\sE\s-\sT\s\|\sT\s+FIRST:\sid$/).waitFor();
  await code.goTo(1, 7);
  assert.doesNotMatch(await (await code.hover('This causes 2 LL conflicts')).innerText(), /ll-conflict/);
  await code.page.keyboard.press('Escape');
  await code.codeAction('Aim only for LALR(1)');
  await code.assertText('%parser LALR(1)\nE -> E + T | E - T | T\nT -> id\n');
});

test('the light bulb is short, and conversions are behind one entry', async () => {
  await code.open(code.write('bulb.gram', example('expressions.gram')));
  await code.goTo(2, 1);
  await code.pressUntil(['Control+.'], bulb().filter({ hasText: 'Left-factor' }).first());
  const entries = await bulb().allInnerTexts();
  assert.ok(entries.length <= 5, entries.join('\n'));
  assert.deepEqual([/Chomsky/, /Greibach/].map((it) => entries.some((entry) => it.test(entry))), [true, false]);
  await look('light-bulb');
  await bulb().filter({ hasText: 'Convert the whole grammar' }).click({ force: true });
  await bulb().filter({ hasText: 'Greibach' }).waitFor();
});

test('the hover fits where a conflict and a left recursion meet', async () => {
  await code.open(code.write('both.gram', 'E -> E + E | E * E | ( E ) | id\n'));
  await code.goTo(1, 7);
  await fittingHover();
  await look('two-marks');
});

test('each hover of awk.y fits, and leads to its place in the list of causes', { skip }, async () => {
  const file = code.write('awk.y', fs.readFileSync(awk, 'utf8'));
  await code.open(file);
  const report = execFileSync(project('vscode-extension/server/sentential'), ['check', file], { encoding: 'utf8' });
  const causes = [...report.matchAll(/reduce-conflict\][^]*?awk\.y:(\d+):(\d+)/g)].map((it) => it.slice(1).map(Number));
  assert.equal(causes.length, 7);
  // Line 174 has no mark, but takes part in a conflict.
  let hover;
  for (const [line, column] of [...causes, [174, 5]]) {
    await code.page.keyboard.press('Escape');
    await code.goTo(line, column + 1);
    hover = await fittingHover();
  }
  await look('awk-174');
  await hover.getByRole('link', { name: /workbench/ }).click();
  await drawn('Reduce pattern: term').waitFor();
  const list = section('table').first();
  assert.equal(await list.locator('tbody tr').count(), 7);
  assert.ok(await isWithin(list.locator('tr.current'), list));
  await hover.waitFor({ state: 'hidden' });
  await panel().getByText('129 LALR(1) conflicts from 7 causes').waitFor();
});
