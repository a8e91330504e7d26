import * as vscode from 'vscode';

const LANGUAGE_OF: Record<string, string> = { y: 'yacc', bnf: 'ebnf', ebnf: 'ebnf', jff: 'jflap', hoa: 'hoa', aut: 'aldebaran' };

/** Opens an unsaved copy, so that the user can change it freely, with the workbench beside it. */
export async function openExample(context: vscode.ExtensionContext, wanted?: string): Promise<void> {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'examples');
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name).sort();
  const name = names.find((it) => it === wanted) ?? (await vscode.window.showQuickPick(names, { placeHolder: 'Pick an example' }));
  if (!name) return;
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
  const language = LANGUAGE_OF[name.split('.').pop() ?? ''] ?? 'sentential';
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }), vscode.ViewColumn.One);
  await vscode.commands.executeCommand('sentential.openWorkbench');
}
