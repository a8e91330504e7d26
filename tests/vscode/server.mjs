// Finding, starting and restarting the server, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { until } from './editor.mjs';
import { code, project, squiggle } from './session.mjs';

const toast = (text) => code.page.locator('.notification-toast', { hasText: text }).first();
const startsFile = path.join(code.state, 'starts');
/** The process ids of the servers that `bin/server` has become. */
const starts = () => (fs.existsSync(startsFile) ? fs.readFileSync(startsFile, 'utf8').split('\n').filter(Boolean).map(Number) : []);

const BROKEN = {
  'y yy ypp yxx': '%%\ns: lost ;\n',
  'gram automaton': 'S -> <lost>\n',
  'bnf ebnf': '<s> ::= <lost>\n',
  'jff jflap': '<structure><type>fa</type></wrong>\n',
  hoa: 'HOA: v1\nStates: x\n',
  aut: 'des (0, 1, 1)\n(0, "a" 0\n',
};

function writeServer(name) {
  const script = `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >> '${startsFile}'\nexec '${project('vscode-extension/server/sentential')}' "$@"\n`;
  fs.chmodSync(code.write(name, script), 0o755);
}

/** Opens `name` as the first file of a new window, whose folder is not trusted, and waits for its error. */
async function checkInNewWindow(folder, name, text) {
  const { page } = code;
  code.write(`../${folder}/${name}`, text);
  try {
    await code.openWindow(folder);
    await code.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name }).click();
    // A JFLAP file may open as its diagram, which has no squiggles.
    await code.page.locator('.statusbar').getByRole('button', { name: /^Errors: [1-9]/ }).waitFor();
  } finally {
    if (code.page !== page) await code.page.close();
    code.page = page;
  }
}

test('a wrong server path is explained, and a restart recovers', async () => {
  await code.open(code.write('late.gram', 'S -> <missing>\n'));
  await squiggle('error').waitFor();
  code.configure({ 'sentential.server.path': '/no/such/server' });
  await toast('/no/such/server: there is no such file').waitFor();
  await squiggle('error').waitFor({ state: 'detached' });
  code.configure({});
  await squiggle('error').waitFor();
  await code.command('Sentential: Restart Server');
  await code.goTo(1, 1);
  await code.hover('Nonterminal');
  await code.command('Notifications: Clear All Notifications');
});

test('a relative server path starts at the workspace', async () => {
  writeServer('bin/server');
  code.configure({ 'sentential.server.path': 'bin/server' });
  await until(() => starts().length === 1);
  assert.equal(starts().length, 1);
});

test('after five crashes, a button starts the server again', async () => {
  for (let crashes = 0; crashes < 5; crashes++) {
    await until(() => starts().length > crashes);
    await code.goTo(1, 1);
    await code.hover('Nonterminal');
    await code.page.keyboard.press('Escape');
    process.kill(starts()[crashes], 'SIGKILL');
  }
  await toast('has crashed 5 times').waitFor();
  await squiggle('error').waitFor({ state: 'detached' });
  await code.screenshot(project('target/screenshots/crashed.png'));
  assert.equal(await toast('Client is not running').count(), 0);
  await toast('has crashed 5 times').getByRole('button', { name: 'Restart Server' }).click();
  await squiggle('error').waitFor();
  assert.equal(starts().length, 6);
});

test('a workspace that is not trusted does not supply the server', async () => {
  writeServer('../stranger/bin/server');
  const before = starts();
  code.configureUser({ 'sentential.server.path': 'bin/server' });
  await checkInNewWindow('stranger', 'first.gram', 'S -> <lost>\n');
  code.configureUser({});
  assert.deepEqual(starts(), before);
  code.configure({});
});

for (const [extensions, text] of Object.entries(BROKEN)) {
  for (const extension of extensions.split(' ')) {
    test(`a .${extension} file starts the extension in a new window`, () => checkInNewWindow(extension, `first.${extension}`, text));
  }
}
