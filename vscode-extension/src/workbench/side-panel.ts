import * as vscode from 'vscode';
import { LANGUAGES } from '../languages';
import type { Inputs } from '../protocol';
import type { Server } from '../server';
import { load } from './html';
import { Pages, type Subject } from './pages';

/** The one workbench beside the text. It follows the active editor and its cursor. */
export class SidePanel implements Subject {
  private static current: SidePanel | undefined;

  private editor: vscode.TextEditor | undefined;
  /** Where a click in the panel put the cursor. That move is not followed. */
  private ownCursor: vscode.Position | undefined;
  private readonly pages: Pages;
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });

  static open(context: vscode.ExtensionContext, server: Server, column?: vscode.ViewColumn): SidePanel {
    if (SidePanel.current) {
      SidePanel.current.panel.reveal(column, column !== undefined);
      return SidePanel.current;
    }
    const place = { viewColumn: column ?? vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('sentential.workbench', 'Workbench', place, { retainContextWhenHidden: true });
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, 'media/icon.png');
    load(panel.webview, context.extensionUri);
    return (SidePanel.current = new SidePanel(panel, server));
  }

  private constructor(
    private readonly panel: vscode.WebviewPanel,
    server: Server,
  ) {
    this.pages = new Pages(panel, server, this);
    const subscriptions = [
      this.decoration,
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        // While the user is in the panel, the cursor moves only because a gesture has edited the text.
        if (textEditor !== this.editor || panel.active || this.ownCursor?.isEqual(textEditor.selection.active)) return;
        this.ownCursor = undefined;
        this.highlight(undefined);
        this.pages.place.followCursor();
        this.pages.refreshSoon();
      }),
    ];
    panel.onDidDispose(() => {
      SidePanel.current = undefined;
      vscode.Disposable.from(...subscriptions).dispose();
    });
    this.follow(vscode.window.activeTextEditor);
  }

  /** With `uri`, in that file and not in the active one. */
  turnTo(inputs: Inputs, uri?: vscode.Uri): void {
    this.follow(vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === uri?.toString()));
    this.pages.place.followCursor();
    this.pages.place.set(inputs);
    this.pages.refreshSoon();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !LANGUAGES.includes(editor.document.languageId)) return;
    if (editor.document !== this.editor?.document) {
      this.highlight(undefined);
      this.pages.place.changeFile();
    }
    this.editor = editor;
    this.pages.refreshSoon();
  }

  document(): vscode.TextDocument | undefined {
    return this.editor?.document;
  }

  cursor(): vscode.Position | undefined {
    return this.editor?.selection.active;
  }

  async show(range: vscode.Range, isAskedFor: boolean): Promise<void> {
    if (!this.editor) return;
    const { document, viewColumn } = this.editor;
    const selection = document.validateRange(range);
    this.ownCursor = selection.end;
    this.editor = await vscode.window.showTextDocument(document, { viewColumn, selection, preserveFocus: !isAskedFor });
  }

  highlight(range: vscode.Range | undefined): void {
    this.editor?.setDecorations(this.decoration, range ? [range] : []);
    if (range) this.editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** VS Code undoes only in the editor that has the focus, so that has it for a moment. */
  async run(command: 'undo' | 'redo' | 'save'): Promise<void> {
    if (!this.editor) return;
    const { document, viewColumn } = this.editor;
    if (command === 'save') {
      await document.save();
      return;
    }
    this.editor = await vscode.window.showTextDocument(document, { viewColumn });
    await vscode.commands.executeCommand(command);
    // Where the focus was away so briefly, VS Code may give it back only to the frame around the page.
    const returned = this.panel.onDidChangeViewState(() => {
      if (!this.panel.active) return;
      returned.dispose();
      this.pages.focus();
    });
    this.panel.reveal();
  }
}
