import * as vscode from 'vscode';
import { languageOf } from './languages';

/** Opens an unsaved copy, so that the user can change it freely, with the workbench beside it. */
export async function openExample(context: vscode.ExtensionContext, wanted?: string): Promise<void> {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'examples');
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name).sort();
  const name = names.find((it) => it === wanted) ?? (await vscode.window.showQuickPick(names, { placeHolder: 'Pick an example' }));
  if (!name) return;
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
  const language = languageOf(name);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }), vscode.ViewColumn.One);
  await vscode.commands.executeCommand('sentential.openWorkbench');
}
