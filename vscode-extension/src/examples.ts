import * as vscode from 'vscode';
import examples from './examples.json';

/** Opens a copy under its own name, which the user can change and save freely. Returns where the workbench belongs. */
export async function openExample(context: vscode.ExtensionContext, wanted?: string): Promise<{ workbench?: vscode.ViewColumn } | undefined> {
  const items = examples.map(({ file, title, description }) => ({ label: title, description: file, detail: description }));
  const picked = items.find((it) => it.description === wanted) ?? (await vscode.window.showQuickPick(items, { placeHolder: 'Pick an example', matchOnDetail: true }));
  if (!picked) return undefined;
  const copy = await copyOf(context, picked.description);
  // Each step of the walkthrough is ticked by its own example.
  await vscode.commands.executeCommand('setContext', 'sentential.openedExample', wanted ?? 'picked');
  const isBesideWalkthrough = await makeRoomBesideWalkthrough();
  await vscode.window.showTextDocument(copy, { viewColumn: isBesideWalkthrough ? vscode.ViewColumn.Two : vscode.ViewColumn.One });
  return { workbench: isBesideWalkthrough ? vscode.ViewColumn.Three : undefined };
}

/** A copy that the user has changed stays so, until they ask for the original. */
async function copyOf(context: vscode.ExtensionContext, name: string): Promise<vscode.Uri> {
  const { fs } = vscode.workspace;
  const original = await fs.readFile(vscode.Uri.joinPath(context.extensionUri, 'examples', name));
  const copy = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), 'examples', name);
  const saved = await fs.readFile(copy).then(undefined, () => undefined);
  if (!saved) await fs.writeFile(copy, original);
  else if (Buffer.compare(saved, original) !== 0) void offerOriginal(copy, name, new TextDecoder().decode(original));
  return copy;
}

async function offerOriginal(copy: vscode.Uri, name: string, text: string): Promise<void> {
  if (!(await vscode.window.showInformationMessage(`This is ${name} as you last saved it.`, 'Restore the Original'))) return;
  await replaceText(copy, text);
}

export async function replaceText(uri: vscode.Uri, text: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  await vscode.workspace.applyEdit(edit);
}

/** The walkthrough keeps the left, and the text stands above the workbench on the right. */
async function makeRoomBesideWalkthrough(): Promise<boolean> {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  // The API knows no kind of tab for the page of walkthroughs.
  const isOnWalkthrough = activeTabGroup.viewColumn === vscode.ViewColumn.One && activeTabGroup.activeTab !== undefined && activeTabGroup.activeTab.input === undefined;
  if (isOnWalkthrough && all.length < 3) {
    const right = { size: 0.66, groups: [{ size: 0.34 }, { size: 0.66 }] };
    await vscode.commands.executeCommand('vscode.setEditorLayout', { orientation: 0, groups: [{ size: 0.34 }, right] });
  }
  return isOnWalkthrough;
}
