import * as vscode from 'vscode';
import type { Notice } from '../messages';
import type { Range } from '../protocol';
import type { Server } from '../server';
import { load } from './html';
import { Pages, type Subject } from './pages';

const VIEW_TYPE = 'sentential.diagram';

/** Opens a file that nobody wants to read as the workbench. Its text stays the document, so VS Code undoes and saves it. */
export function registerDiagramEditor(context: vscode.ExtensionContext, server: Server): vscode.Disposable[] {
  const provider: vscode.CustomTextEditorProvider = {
    resolveCustomTextEditor(document, panel): void {
      load(panel.webview, context.extensionUri);
      new Pages(panel, server, subject(document));
    },
  };
  return [
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, { webviewOptions: { retainContextWhenHidden: true } }),
    vscode.commands.registerCommand('sentential.showText', async () => {
      const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
      if (input instanceof vscode.TabInputCustom) await showText(input.uri);
    }),
  ];
}

function subject(document: vscode.TextDocument): Subject {
  return {
    document: () => document,
    cursor: () => undefined,
    show: (selection, isAskedFor) => (isAskedFor ? showText(document.uri, selection) : Promise.resolve()),
    highlight: () => undefined,
    run: () => Promise.resolve(),
    opening: (page) => (page.sections.some((it) => it.kind === 'graph' && it.drawing) ? 'Diagram' : undefined),
    hiddenProblems: () => problems(document.uri),
  };
}

function problems(uri: vscode.Uri): Notice[] {
  const serious = vscode.languages.getDiagnostics(uri).filter((it) => it.severity <= vscode.DiagnosticSeverity.Warning);
  const plain = ({ line, character }: vscode.Position): Range['start'] => ({ line, character });
  return serious.sort((one, other) => one.severity - other.severity).map(({ message, range }) => ({ text: message, range: { start: plain(range.start), end: plain(range.end) } }));
}

async function showText(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, 'default', { viewColumn: vscode.ViewColumn.Beside, selection });
}
