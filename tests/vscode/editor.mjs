// Drives a real VS Code: code-server on loopback, shown in headless Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.hover.above': false,
  'editor.wordBasedSuggestions': 'off',
};

export class Editor {
  state = fs.mkdtempSync(path.join(os.tmpdir(), 'sentential-'));

  /** Writes a file into the folder that is open. */
  write(name, text) {
    const file = path.join(this.state, 'work', name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    return file;
  }

  configure(settings) {
    this.write('../code-server/User/settings.json', JSON.stringify(SETTINGS));
    this.write('.vscode/settings.json', JSON.stringify(settings));
  }

  async start(launcher, vsix) {
    const env = { ...process.env, HOME: this.state, TMPDIR: this.state, VSCODE_STATE: this.state };
    this.configure({});
    execFileSync(launcher, ['--install-extension', vsix], { env });
    // A process group of its own, so that the extension host and the language server end with it.
    this.server = spawn(launcher, [], { env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
    this.exited = once(this.server, 'exit');
    process.on('exit', () => this.kill());
    this.origin = await new Promise((resolve, reject) => {
      let log = '';
      this.server.stdout.on('data', (data) => {
        const found = (log += data).match(/listening on (http:\/\/127\.0\.0\.1:\d+)\//);
        if (found) resolve(found[1]);
      });
      this.exited.then(() => reject(new Error(`code-server exited:\n${log}`)));
    });
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 800 } });
    this.page.setDefaultTimeout(60_000);
    await this.page.goto(`${this.origin}/?${new URLSearchParams({ folder: path.join(this.state, 'work') })}`);
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    await this.page.keyboard.press('Control+B');
  }

  kill() {
    if (this.server?.exitCode === null && this.server.signalCode === null) process.kill(-this.server.pid, 'SIGKILL');
  }

  async stop() {
    await this.browser?.close();
    this.kill();
    await this.exited;
    fs.rmSync(this.state, { recursive: true, force: true, maxRetries: 3 });
  }

  async pick(text, row) {
    await this.page.keyboard.press('F1');
    await this.page.locator('.quick-input-box input').fill(text);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click();
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  async open(file) {
    await this.pick(file, path.basename(file));
    this.editor = this.page.locator(`.monaco-editor[data-uri$="${path.basename(file)}"]`);
    await this.editor.locator('.view-line').first().waitFor();
  }

  async goTo(line, column) {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    // A pointer that rests on the editor can dismiss a hover.
    await this.page.mouse.move(0, 0);
  }

  line(text) {
    return this.editor.locator('.view-line', { hasText: text }).first();
  }

  /** Repeats `keys` until `target` shows, since the server may not have answered yet. */
  async pressUntil(keys, target) {
    for (let attempt = 0; ; attempt++) {
      for (const key of keys) await this.page.keyboard.press(key);
      try {
        return await target.waitFor({ timeout: 3000 });
      } catch (error) {
        if (attempt === 10) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
  }

  async hover(text) {
    const hover = this.page.locator('.monaco-hover:visible', { hasText: text });
    await this.pressUntil(['Control+K', 'Control+I'], hover);
    return hover;
  }

  async codeAction(title) {
    const row = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
    await this.pressUntil(['Control+.'], row);
    while (!(await row.getAttribute('class')).includes('focused')) await this.page.keyboard.press('ArrowDown');
    await this.page.keyboard.press('Enter');
  }

  screenshot(file, clip) {
    return this.page.screenshot({ path: file, animations: 'disabled', clip });
  }
}
