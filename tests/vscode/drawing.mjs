// Drawing automata, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { until } from './editor.mjs';
import { code, picture } from './session.mjs';
import { drawn, exported, isWithin, look, open, openWithWorkbench, panel, turnTo, useTheme } from './workbench.mjs';

const frame = () => panel().locator('.frame');
const state = (name) => panel().getByRole('img', { name: new RegExp(`^State ${name}(,|$)`) });
const mouse = () => code.page.mouse;

async function middle(name) {
  const { x, y, width, height } = await state(name).locator('.body').boundingBox();
  return { x: x + width / 2, y: y + height / 2, radius: width / 2 };
}

async function carry(from, to) {
  await mouse().move(from.x, from.y);
  await mouse().down();
  await mouse().move(to.x, to.y, { steps: 6 });
}

async function connect(source, target, label) {
  const { x, y, radius } = await middle(source);
  await carry({ x, y: y + radius + 5 }, await middle(target));
  await mouse().up();
  await panel().getByLabel('Label', { exact: true }).waitFor();
  await code.type(`${label}\n`);
  await panel().getByRole('img', { name: `From ${source} to ${target}` }).waitFor({ state: 'attached' });
}

async function press(...keys) {
  for (const key of keys) await code.page.keyboard.press(key);
}

/** Saves from the diagram until the file, without its places, comes to be `expected`. Returns the places. */
async function assertDrawn(expected) {
  const layout = /^ *\/\/ layout: (.*)\n/m;
  const saved = () => fs.readFileSync(code.file, 'utf8');
  await until(async () => {
    await press('Control+S');
    return saved().replace(layout, '') === expected;
  });
  assert.equal(saved().replace(layout, ''), expected);
  return saved().match(layout)?.[1];
}

test('an automaton is drawn by mouse, and its problems stand on it', async () => {
  await openWithWorkbench('drawn.automaton', 'dfa D {\n}\n');
  await turnTo('Diagram');
  for (const [name, x, y] of [['q0', 130, 200], ['q1', 300, 200], ['q2', 470, 200], ['q3', 300, 380]]) {
    await frame().dblclick({ position: { x, y } });
    await state(name).waitFor();
  }
  await connect('q0', 'q1', 'a');
  await connect('q1', 'q2', 'b');
  await connect('q2', 'q2', 'a,b');
  await state('q2').locator('.body').click({ button: 'right', force: true });
  await look('drawing-menu');
  await panel().getByRole('menuitemcheckbox', { name: 'Final state' }).click();
  await state('q2').locator('.ring').waitFor();
  await state('q3').locator('.body').dblclick({ force: true });
  await code.type('lost\n');
  await state('lost').locator('.badge').waitFor();
  await panel().locator('.finding', { hasText: 'lost' }).first().waitFor();
  await assertDrawn('dfa D {\n  states lost\n  start q0\n  final q2\n  q0 a -> q1\n  q1 b -> q2\n  q2 a, b -> q2\n}\n');
  await useTheme('Default Dark Modern', 'vscode-dark');
  await look('drawing-dark');
  await useTheme('Default Light Modern', 'vscode-light');
  await code.screenshot(picture('drawing'));
});

test('a drag is one undo step, Escape takes it back, and the keys still work', async () => {
  const home = await middle('lost');
  const isAt = async (x) => Math.abs((await middle('lost')).x - x) < 8;
  const places = () => code.line(/layout:/).innerText();
  const before = await places();
  await carry(home, { x: home.x + 100, y: home.y });
  await press('Escape');
  await mouse().up();
  assert.ok(await isAt(home.x));
  await carry(home, { x: home.x - 100, y: home.y });
  await mouse().up();
  await until(async () => (await places()) !== before);
  assert.ok(await isAt(home.x - 100));
  await press('Control+Z');
  await until(() => isAt(home.x));
  assert.equal(await places(), before);
  await panel().locator('.frame:focus').waitFor();
  await press('Delete');
  await assertDrawn('dfa D {\n  start q0\n  final q2\n  q0 a -> q1\n  q1 b -> q2\n  q2 a, b -> q2\n}\n');
});

test('a pushdown automaton is drawn by keys alone, typed without a pause', async () => {
  await open('keys.automaton', 'pda P {\n}\n');
  await panel().locator('.subject', { hasText: 'P' }).waitFor();
  await press('Control+2');
  await panel().locator('.frame:focus').waitFor();
  await code.type('nt\na, Z; AZ\nnf');
  await state('q1').locator('.ring').waitFor();
  await press('Shift+Tab', 't', 'Tab', 'Enter');
  await code.type('b, A / \n');
  await assertDrawn('pda P {\n  start q0\n  bottom Z\n  final q1\n  q0 a Z -> q0 A Z\n  q0 b A -> q1\n}\n');
  await press('n', 'n', 'n', 'n', 'n', 'a', 'a');
  await until(async () => (await state('q6').count()) === 1 && (await isWithin(panel().locator('.automaton'), frame())));
  assert.ok(await isWithin(panel().locator('.automaton'), frame()));
  assert.equal(await panel().locator('.status .doubt').count(), 0);
});

test('selected states become an accepting set', async () => {
  await open('sets.automaton', 'muller M {\n  start p\n  p a -> q\n  q b -> p\n}\n');
  await state('p').locator('.body').click({ force: true });
  await state('q').locator('.body').click({ force: true, modifiers: ['Shift'] });
  await panel().getByRole('button', { name: 'Accepting set (F)' }).click();
  await state('q').getByText('in set 1').waitFor();
  await panel().getByRole('button', { name: 'Accepting set', pressed: true }).waitFor();
  await assertDrawn('muller M {\n  start p\n  accept {p q}\n  p a -> q\n  q b -> p\n}\n');
});

const JFLAP = `<?xml version="1.0" encoding="UTF-8" standalone="no"?><structure>
\t<type>fa</type>
\t<automaton>
\t\t<state id="0" name="q0"><x>80.0</x><y>200.0</y><label>even</label><initial/></state>
\t\t<state id="1" name="q1"><x>280.0</x><y>100.0</y><final/></state>
\t\t<transition><from>0</from><to>1</to><read>a</read></transition>
\t</automaton>
</structure>`;

test('a JFLAP file opens as its diagram, and is saved as JFLAP wrote it', async () => {
  await code.command('View: Close All Editors');
  const file = code.write('odd.jff', JFLAP);
  await code.pick(file, 'odd.jff');
  await drawn('even').waitFor();
  const [first, second] = [await middle('q0'), await middle('q1')];
  assert.ok(Math.abs((second.x - first.x) / (first.y - second.y) - 2) < 0.01);
  await connect('q1', 'q0', 'b');
  await until(async () => {
    await press('Control+S');
    return fs.readFileSync(file, 'utf8') !== JFLAP;
  });
  const added = /\s*<transition>\s*<from>1<\/from>\s*<to>0<\/to>\s*<read>b<\/read>\s*<\/transition>/;
  assert.match(fs.readFileSync(file, 'utf8'), added);
  assert.equal(fs.readFileSync(file, 'utf8').replace(added, ''), JFLAP);
  assert.match(String(await exported('TikZ', 'odd-diagram.tex')), /even/);
});

test('a JFLAP grammar shows its warnings, which have no text to stand in', async () => {
  const production = (left, right) => `<production><left>${left}</left><right>${right}</right></production>`;
  await code.pick(code.write('spare.jff', `<structure><type>grammar</type>${production('S', 'a')}${production('B', 'b')}</structure>`), 'spare.jff');
  await panel().locator('.problem', { hasText: 'B' }).getByRole('button').first().click();
  await code.page.locator('.monaco-editor .view-line', { hasText: '<structure>' }).waitFor();
});
