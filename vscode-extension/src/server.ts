import * as vscode from 'vscode';
import {
  CloseAction,
  type CloseHandlerResult,
  DidChangeConfigurationNotification,
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type LanguageClientOptions,
  type StaticFeature,
} from 'vscode-languageclient/node';
import { LANGUAGES } from './languages';
import { locateServer } from './locate';
import { middleware } from './middleware';
import { Outage } from './outage';
import type { DrawParams, Gesture, Page, PageParams, TextDocument, TextEdit, TikzParams } from './protocol';

const MOST_CRASHES = 5;
/** In milliseconds. */
const CRASH_MEMORY = 3 * 60_000;

/** It asks for brief hovers, submenus and starters, which name commands of this extension. */
const WORKBENCH: StaticFeature = {
  fillClientCapabilities(capabilities): void {
    capabilities.experimental = { sententialWorkbench: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

/** Owns the language client, of which at most one runs. */
export class Server {
  private client: LanguageClient | undefined;
  private turn: Promise<void> = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel('Sentential', { log: true });
  private readonly outage = new Outage(LANGUAGES, this.output);

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.output, this.outage);
  }

  /** Restarts wait for each other, so that two quick ones cannot leave two servers. */
  restart(): Promise<void> {
    this.turn = this.turn.then(async () => {
      await this.stop();
      this.outage.end();
      await this.start().catch((error: unknown) => {
        this.outage.cannotStart(error);
      });
    });
    return this.turn;
  }

  /** `null` if no server runs, or it does not know the document. */
  async page(document: vscode.TextDocument, params: Omit<PageParams, 'textDocument'>, token: vscode.CancellationToken): Promise<Page | null> {
    await this.turn;
    const client = this.running();
    if (!client) return null;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest<Page | null>('sentential/page', { textDocument, ...params }, token);
  }

  draw(document: vscode.TextDocument, name: string, gesture: Gesture): Promise<TextEdit[]> {
    return this.request('sentential/draw', document, (textDocument): DrawParams => ({ textDocument, name, gesture }));
  }

  tikz(document: vscode.TextDocument, params: Omit<PageParams, 'textDocument'>, section: number): Promise<string> {
    return this.request('sentential/tikz', document, (textDocument): TikzParams => ({ page: { textDocument, ...params }, section }));
  }

  private async request<Result>(method: string, document: vscode.TextDocument, params: (textDocument: TextDocument) => object): Promise<Result> {
    await this.turn;
    const client = this.running();
    if (!client) throw new Error('The server is not running.');
    return client.sendRequest<Result>(method, params(client.code2ProtocolConverter.asTextDocumentIdentifier(document)));
  }

  async sendSettings(): Promise<void> {
    const settings = vscode.workspace.getConfiguration('sentential');
    await this.running()?.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private running(): LanguageClient | undefined {
    return this.client?.needsStop() ? this.client : undefined;
  }

  /** Starts a server that has died again, and leaves it to the user once that keeps happening. */
  private restartsAfterCrashes(): ErrorHandler {
    let crashes: number[] = [];
    return {
      // Writing to a dead server fails first, and `closed` follows.
      error: () => ({ action: ErrorAction.Continue, handled: true }),
      closed: (): CloseHandlerResult => {
        crashes = [...crashes.filter((time) => time > Date.now() - CRASH_MEMORY), Date.now()];
        if (crashes.length < MOST_CRASHES) return { action: CloseAction.Restart, handled: true };
        this.outage.keepsCrashing(crashes.length);
        return { action: CloseAction.DoNotRestart, handled: true };
      },
    };
  }

  private async start(): Promise<void> {
    const command = await locateServer(this.context);
    const options: LanguageClientOptions = {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      middleware: middleware(() => this.running()),
      errorHandler: this.restartsAfterCrashes(),
      outputChannel: this.output,
      markdown: { isTrusted: { enabledCommands: ['sentential.showInWorkbench'] } },
      initializationOptions: () => vscode.workspace.getConfiguration('sentential'),
    };
    this.client = new LanguageClient('sentential', 'Sentential', { command, args: ['lsp'] }, options);
    this.client.registerFeature(WORKBENCH);
    await this.client.start();
  }
}
