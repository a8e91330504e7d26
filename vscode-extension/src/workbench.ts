import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { saveAssertion } from './assertions';
import { LANGUAGES } from './languages';
import type { FromPanel, ToPanel } from './messages';
import { Place } from './place';
import type { Page, Range, RichCell, TextEdit } from './protocol';
import type { Server } from './server';

/** In milliseconds: how long typing must pause, and how long a page may take before the panel says so. */
const PAUSE = 120;
const PATIENCE = 300;

/** The one panel. It follows the active editor, and only passes on what the server says. */
export class Workbench {
  private static current: Workbench | undefined;

  private editor: vscode.TextEditor | undefined;
  private page: Page | undefined;
  /** The text that the page was made for. */
  private pageSource: { document: vscode.TextDocument; version: number } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private pending: vscode.CancellationTokenSource | undefined;
  /** Where a click in the panel put the cursor. That move is not followed. */
  private ownCursor: vscode.Position | undefined;
  private readonly place = new Place();
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });

  static open(context: vscode.ExtensionContext, server: Server): void {
    if (Workbench.current) {
      Workbench.current.panel.reveal();
      return;
    }
    const panel = vscode.window.createWebviewPanel(
      'sentential.workbench',
      'Workbench',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [vscode.Uri.joinPath(context.extensionUri, 'dist')] },
    );
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, 'media/icon.png');
    panel.webview.html = html(panel.webview, context.extensionUri);
    Workbench.current = new Workbench(panel, server);
  }

  private constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
  ) {
    const subscriptions = [
      this.highlight,
      panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message).catch(complain)),
      panel.onDidChangeViewState(() => {
        if (panel.visible) this.refreshSoon();
        else this.editor?.setDecorations(this.highlight, []);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor !== this.editor || this.ownCursor?.isEqual(textEditor.selection.active)) return;
        this.ownCursor = undefined;
        this.place.followCursor();
        this.refreshSoon();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (LANGUAGES.includes(document.languageId)) this.refreshSoon();
      }),
      // These also follow a changed setting, a changed import and a restart of the server.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => uri.toString() === this.editor?.document.uri.toString())) this.refreshSoon();
      }),
    ];
    panel.onDidDispose(() => {
      Workbench.current = undefined;
      clearTimeout(this.timer);
      this.pending?.cancel();
      vscode.Disposable.from(...subscriptions).dispose();
    });
    this.follow(vscode.window.activeTextEditor);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !LANGUAGES.includes(editor.document.languageId)) return;
    if (editor.document !== this.editor?.document) {
      this.editor?.setDecorations(this.highlight, []);
      this.place.changeFile();
    }
    this.editor = editor;
    this.refreshSoon();
  }

  private post(message: ToPanel): void {
    void this.panel.webview.postMessage(message);
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE);
  }

  private async refresh(): Promise<void> {
    clearTimeout(this.timer);
    this.pending?.cancel();
    if (!this.panel.visible) return;
    if (!this.editor || this.editor.document.isClosed) {
      this.post({ type: 'notice', text: 'Open a grammar or an automaton, and it is shown here.' });
      return;
    }
    const { document, selection } = this.editor;
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    const position = { line: selection.active.line, character: selection.active.character };
    const version = document.version;
    const slow = setTimeout(() => {
      if (!token.isCancellationRequested) this.post({ type: 'busy' });
    }, PATIENCE);
    const answer = await this.server.page(document, { position, ...this.place.params() }, token).catch(describe);
    clearTimeout(slow);
    if (token.isCancellationRequested || document.version !== version) return;
    if (answer === null || typeof answer === 'string') {
      this.post({ type: 'notice', text: answer ?? 'The server is not running.' });
      return;
    }
    this.page = answer;
    this.pageSource = { document, version };
    this.post({ type: 'page', file: posix.basename(document.uri.path), page: answer });
  }

  private async receive(message: FromPanel): Promise<void> {
    switch (message.type) {
      case 'ready':
        return this.refresh();
      case 'type':
        this.place.set(message.inputs);
        return this.refresh();
      case 'scroll':
        this.place.scroll(message.table, message.row);
        return this.refresh();
      case 'click':
        return this.click(message.cell);
      case 'highlight':
        this.mark(message.range && toRange(message.range));
        return;
      case 'export':
        return this.export(message.svg);
    }
  }

  private async click({ range, inputs, line, edits }: RichCell): Promise<void> {
    if (!this.editor || !this.page) return;
    const { document, viewColumn } = this.editor;
    if (inputs) this.place.set(inputs);
    if (edits) await this.edit(document, edits);
    if (line) await saveAssertion(document, line, this.page.importedAs);
    if (range) {
      const selection = document.validateRange(toRange(range));
      this.ownCursor = selection.end;
      this.editor = await vscode.window.showTextDocument(document, { viewColumn, selection, preserveFocus: true });
    }
    if (inputs) await this.refresh();
  }

  private async edit(document: vscode.TextDocument, edits: TextEdit[]): Promise<void> {
    if (this.pageSource?.document !== document || this.pageSource.version !== document.version) {
      throw new Error('The text has changed since this repair was found. Choose it again.');
    }
    const change = new vscode.WorkspaceEdit();
    for (const { range, newText } of edits) change.replace(document.uri, toRange(range), newText);
    if (!(await vscode.workspace.applyEdit(change))) throw new Error('The repair could not be made.');
  }

  private mark(range: vscode.Range | undefined): void {
    this.editor?.setDecorations(this.highlight, range ? [range] : []);
    if (range) this.editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async export(svg: string): Promise<void> {
    const source = this.editor?.document;
    const path = `${source?.uri.path ?? ''}.${this.page?.title.toLowerCase().replace(/\W+/g, '-') ?? ''}.svg`;
    const defaultUri = source && !source.isUntitled ? source.uri.with({ path }) : undefined;
    const target = await vscode.window.showSaveDialog({ title: 'Export as SVG', defaultUri, filters: { SVG: ['svg'] } });
    if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
  }
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function complain(error: unknown): void {
  void vscode.window.showErrorMessage(describe(error));
}

function html(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomBytes(16).toString('base64');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(extension, 'dist', name)).toString();
  // Graphviz is WebAssembly, and runs in a worker. A webview can start one only from a blob, which it must fetch.
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'; worker-src blob:; connect-src ${webview.cspSource}`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${asset('panel.css')}">
  <title>Workbench</title>
</head>
<body data-layout-worker="${asset('layout.js')}"><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
</html>`;
}
