import * as vscode from 'vscode';
import {
  CloseAction,
  type CloseHandlerResult,
  DidChangeConfigurationNotification,
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type LanguageClientOptions,
} from 'vscode-languageclient/node';
import { LANGUAGES } from './languages';
import { locateServer } from './locate';
import { middleware } from './middleware';
import { Outage } from './outage';
import type { Page, PageParams } from './protocol';

const MOST_CRASHES = 5;
/** In milliseconds. */
const CRASH_MEMORY = 3 * 60_000;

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
      initializationOptions: () => vscode.workspace.getConfiguration('sentential'),
    };
    this.client = new LanguageClient('sentential', 'Sentential', { command, args: ['lsp'] }, options);
    await this.client.start();
  }
}
