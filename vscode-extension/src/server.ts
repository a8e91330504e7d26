import * as vscode from 'vscode';
import { LanguageClient, type Middleware } from 'vscode-languageclient/node';
import { locateServer } from './locate';

type Actions = (vscode.CodeAction | vscode.Command)[];

const middleware: Middleware = {
  /** A refactoring that cures a problem comes under both kinds. One entry in the menu is enough. */
  async provideCodeActions(document, range, context, token, next): Promise<Actions | undefined> {
    const actions = await next(document, range, context, token);
    return actions?.filter((action, at) => actions.findIndex((other) => other.title === action.title) === at);
  },
};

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

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private async start(): Promise<void> {
    const command = await locateServer(this.context);
    const documentSelector = [{ language: 'yacc' }, { language: 'sentential' }];
    const options = { documentSelector, middleware, outputChannel: this.output };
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
