// One VS Code for all the tests. `cargo xtask test` sets VSCODE and VSIX.
// Screenshots go to target/screenshots, and with UPDATE_EXPECT=1 those of the manual to docs/images.
import fs from 'node:fs';
import path from 'node:path';
import { after, afterEach, before } from 'node:test';
import { Editor } from './editor.mjs';

export const project = (name) => path.resolve(import.meta.dirname, '../..', name);
export const example = (name) => fs.readFileSync(project(`examples/${name}`), 'utf8');
export const picture = (name) => project(`${process.env.UPDATE_EXPECT ? 'docs/images' : 'target/screenshots'}/${name}.png`);
export const code = new Editor();
export const squiggle = (severity) => code.editor.locator(`.squiggly-${severity}`).first();
export const postgresql = project('../shared/corpus/yacc/postgresql.y');
export const skip = !fs.existsSync(postgresql) && !process.env.CI && 'it reads ../shared/corpus, which is missing';

before(() => code.start(process.env.VSCODE, process.env.VSIX));
after(() => code.stop());
afterEach(async (context) => {
  await code.screenshot(project(`target/screenshots/${context.name.replaceAll(/\W+/g, '-')}.png`));
  await code.page.keyboard.press('Escape');
});
