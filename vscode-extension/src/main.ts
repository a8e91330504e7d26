import * as vscode from 'vscode';
import { openExample, replaceText } from './examples';
import { isServerConfigured } from './locate';
import { SHOW_NEW_FILE, showNewFile } from './middleware';
import { RESTART } from './outage';
import type { Inputs } from './protocol';
import { Server } from './server';
import { showSubmenu } from './submenus';
import { registerDiagramEditor } from './workbench/diagram-editor';
import { SidePanel } from './workbench/side-panel';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  context.subscriptions.push(
    vscode.commands.registerCommand('sentential.openWorkbench', () => {
      SidePanel.open(context, started);
    }),
    vscode.commands.registerCommand('sentential.showInWorkbench', ({ uri, inputs }: { uri: string; inputs: Inputs }) => {
      // The hover with the link would cover the workbench. Older versions of VS Code lack this command.
      vscode.commands.executeCommand('editor.action.hideHover').then(undefined, () => undefined);
      SidePanel.open(context, started).turnTo(inputs, vscode.Uri.parse(uri));
    }),
    vscode.commands.registerCommand('sentential.openExample', async (name?: string) => {
      const opened = await openExample(context, name);
      if (opened) SidePanel.open(context, started, opened.workbench).turnTo({ page: 'Overview' });
    }),
    vscode.commands.registerCommand('sentential.startWith', async (uri: string, text: string) => {
      // A lens can outlast the empty text by a moment.
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      if (document.getText().trim() === '') await replaceText(document.uri, text);
    }),
    vscode.commands.registerCommand('sentential.showSubmenu', showSubmenu),
    ...registerDiagramEditor(context, started),
    vscode.commands.registerCommand(RESTART, () => started.restart()),
    vscode.commands.registerCommand(SHOW_NEW_FILE, showNewFile),
    vscode.workspace.onDidGrantWorkspaceTrust(async () => {
      if (isServerConfigured()) await started.restart();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('sentential.server.path')) await started.restart();
      else if (change.affectsConfiguration('sentential')) await started.sendSettings();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
