import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient, type LanguageClientOptions } from 'vscode-languageclient/node';
import { locateServer } from './locate';
import { middleware } from './middleware';
import type { Page, PageParams } from './protocol';

export const LANGUAGES = ['yacc', 'sentential', 'ebnf', 'jflap', 'hoa', 'aldebaran'];

/** Owns the language client, of which at most one runs. */
export class Server {
  private client: LanguageClient | undefined;
  private turn: Promise<void> = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel('Sentential', { log: true });

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.output);
  }

  /** Restarts wait for each other, so that two quick ones cannot leave two servers. */
  restart(): Promise<void> {
    this.turn = this.turn.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => void report(error));
    });
    return this.turn;
  }

  /** `null` if no server runs, or it does not know the document. */
  async page(document: vscode.TextDocument, params: Omit<PageParams, 'textDocument'>, token: vscode.CancellationToken): Promise<Page | null> {
    await this.turn;
    if (!this.client) return null;
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return this.client.sendRequest<Page | null>('sentential/page', { textDocument, ...params }, token);
  }

  async sendSettings(): Promise<void> {
    const settings = vscode.workspace.getConfiguration('sentential');
    await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private async start(): Promise<void> {
    const command = await locateServer(this.context);
    const options: LanguageClientOptions = {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      middleware: middleware(() => this.client),
      outputChannel: this.output,
      initializationOptions: () => vscode.workspace.getConfiguration('sentential'),
    };
    this.client = new LanguageClient('sentential', 'Sentential', { command, args: ['lsp'] }, options);
    await this.client.start();
  }
}

async function report(error: unknown): Promise<void> {
  const message = error instanceof Error ? error.message : String(error);
  if (await vscode.window.showErrorMessage(message, 'Open Settings')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'sentential.server.path');
  }
}
