import { posix } from 'node:path';
import * as vscode from 'vscode';
import { LANGUAGES } from '../languages';
import type { FromPanel, Notice, Picture, ToPanel } from '../messages';
import type { Gesture, Page, PageParams, Range, RichCell, TextEdit } from '../protocol';
import type { Server } from '../server';
import { saveAssertion } from './assertions';
import { savePicture } from './pictures';
import { Place } from './place';

/** In milliseconds: how long typing must pause, and how long a page may take before the panel says so. */
const PAUSE = 120;
const PATIENCE = 300;

/** The text that a panel is about, and the editor of that text, if one is in sight. */
export interface Subject {
  document(): vscode.TextDocument | undefined;
  cursor(): vscode.Position | undefined;
  /** `isAskedFor` if the user wants to see the text, and has not just clicked on what it defines. */
  show(range: vscode.Range, isAskedFor: boolean): Promise<void>;
  highlight(range: vscode.Range | undefined): void;
  run(command: 'undo' | 'redo' | 'save'): Promise<void>;
  /** The page to turn to, if `page` is the first and is not the best to open on. */
  opening?(page: Page): string | undefined;
  /** Those that the user has no text in sight for. */
  hiddenProblems?(): Notice[];
}

interface Shown {
  page: Page;
  document: vscode.TextDocument;
  version: number;
  params: Omit<PageParams, 'textDocument'>;
}

/** Keeps a panel's page up to date, and acts on what the user does there. It only passes on what the server says. */
export class Pages {
  readonly place = new Place();
  private shown: Shown | undefined;
  private timer: NodeJS.Timeout | undefined;
  private pending: vscode.CancellationTokenSource | undefined;
  private loading = Promise.resolve();
  /** Each change waits for the one before, since it is worked out on the text that that one leaves. */
  private turn = Promise.resolve();
  private isDisposed = false;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    private readonly subject: Subject,
  ) {
    const subscriptions = [
      panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message).catch(complain)),
      panel.onDidChangeViewState(() => {
        if (panel.visible) this.refreshSoon();
        else subject.highlight(undefined);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (LANGUAGES.includes(document.languageId)) this.refreshSoon();
      }),
      // These also follow a changed setting, a changed import and a restart of the server.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => uri.toString() === subject.document()?.uri.toString())) this.refreshSoon();
      }),
    ];
    panel.onDidDispose(() => {
      this.isDisposed = true;
      clearTimeout(this.timer);
      this.pending?.cancel();
      vscode.Disposable.from(...subscriptions).dispose();
    });
  }

  refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE);
  }

  focus(): void {
    this.post({ type: 'focus' });
  }

  private post(message: ToPanel): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  /** It ends when a page is shown, which may be that of a later call. */
  private async refresh(): Promise<void> {
    this.loading = this.load();
    for (let awaited; awaited !== this.loading; ) await (awaited = this.loading);
  }

  private async load(): Promise<void> {
    clearTimeout(this.timer);
    this.pending?.cancel();
    if (this.isDisposed || !this.panel.visible) return;
    const document = this.subject.document();
    if (!document || document.isClosed) {
      this.post({ type: 'notice', text: 'Open a grammar or an automaton, and it is shown here.' });
      return;
    }
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    const cursor = this.subject.cursor();
    const params = { position: cursor && { line: cursor.line, character: cursor.character }, ...this.place.params() };
    const version = document.version;
    const slow = setTimeout(() => {
      if (!token.isCancellationRequested) this.post({ type: 'busy' });
    }, PATIENCE);
    const page = await this.server.page(document, params, token).catch(describe);
    clearTimeout(slow);
    if (token.isCancellationRequested || document.version !== version) return;
    if (page === null || typeof page === 'string') {
      this.post({ type: 'notice', text: page ?? 'The server is not running.' });
      return;
    }
    const better = params.page === undefined ? this.subject.opening?.(page) : undefined;
    if (better) {
      this.place.set({ page: better });
      return this.load();
    }
    this.shown = { page, document, version, params };
    this.post({ type: 'page', file: posix.basename(document.uri.path), page, problems: this.subject.hiddenProblems?.() ?? [] });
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
      case 'reveal':
        return this.subject.show(toRange(message.range), true);
      case 'highlight':
        this.subject.highlight(message.range && toRange(message.range));
        return;
      case 'draw': {
        // By its turn, the panel may show another automaton.
        const { shown } = this;
        return this.inTurn(() => this.draw(shown, message.gesture));
      }
      case 'command':
        return this.inTurn(() => this.subject.run(message.command));
      case 'export':
        return this.export(message.picture);
      case 'complain':
        throw new Error(message.text);
    }
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    return (this.turn = this.turn.then(change).catch(complain));
  }

  private async click({ range, inputs, line, edits }: RichCell): Promise<void> {
    if (!this.shown) return;
    const { document, version, page } = this.shown;
    if (inputs) this.place.set(inputs);
    if (edits) await applyEdits(document, version, edits);
    if (line) await saveAssertion(document, line, page.importedAs);
    if (range) await this.subject.show(toRange(range), false);
    if (inputs) await this.refresh();
  }

  private async draw(shown: Shown | undefined, gesture: Gesture): Promise<void> {
    let refusal: string | undefined;
    try {
      if (!shown) return;
      const { document, page } = shown;
      const version = document.version;
      await applyEdits(document, version, await this.server.draw(document, page.name, gesture));
      await this.refresh();
    } catch (error) {
      refusal = describe(error);
    } finally {
      this.post({ type: 'drawn', refusal });
    }
  }

  private async export(picture: Picture): Promise<void> {
    if (!this.shown) return;
    const { document, params, page } = this.shown;
    const data = picture.format === 'TikZ' ? await this.server.tikz(document, params, picture.section) : picture.data;
    await savePicture(picture.format, data, document, page.title);
  }
}

/** As one step of the undo history. */
async function applyEdits(document: vscode.TextDocument, version: number, edits: TextEdit[]): Promise<void> {
  if (edits.length === 0) return;
  if (document.version !== version) throw new Error('The text has changed in the meantime. Try it again.');
  const change = new vscode.WorkspaceEdit();
  for (const { range, newText } of edits) change.replace(document.uri, toRange(range), newText);
  if (!(await vscode.workspace.applyEdit(change))) throw new Error('The file could not be changed.');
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
