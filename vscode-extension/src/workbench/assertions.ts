import { posix } from 'node:path';
import * as vscode from 'vscode';

/** Adds `line` to the document. Other dialects have no assertions, so theirs go to a file that imports them. */
export async function saveAssertion(document: vscode.TextDocument, line: string, importedAs: string): Promise<void> {
  if (document.languageId === 'sentential') {
    await append(document, [line]);
    return;
  }
  if (document.isUntitled) throw new Error('Save this file first. Its assertions go to a file beside it.');
  const uri = document.uri.with({ path: `${document.uri.path}.gram` });
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(uri, { ignoreIfExists: true });
  await vscode.workspace.applyEdit(creation);
  const beside = await vscode.workspace.openTextDocument(uri);
  const name = posix.basename(document.uri.path).replace(/["\\]/g, '\\$&');
  await append(beside, [`import "${name}" as ${importedAs}`, line]);
  await beside.save();
  vscode.window.setStatusBarMessage(`Saved to ${posix.basename(uri.path)}`, 5000);
}

/** Lines that are there already are left out. */
async function append(document: vscode.TextDocument, lines: string[]): Promise<void> {
  const present = new Set(document.getText().split(/\r\n?|\n/));
  const added = lines.filter((line) => !present.has(line));
  if (added.length === 0) return;
  const last = document.lineAt(document.lineCount - 1);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, last.range.end, `${last.text ? '\n' : ''}${added.join('\n')}\n`);
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error('The assertion could not be added.');
}
