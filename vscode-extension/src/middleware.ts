import type * as vscode from 'vscode';
import type { Hover, LanguageClient, Middleware } from 'vscode-languageclient/node';
import { CodeActionTriggerKind, commands, window } from 'vscode';
import { menuFilter } from './submenus';

type Actions = (vscode.CodeAction | vscode.Command)[];

export const SHOW_NEW_FILE = 'sentential.showNewFile';
let newFile: string | undefined;

export async function showNewFile(): Promise<void> {
  if (newFile) await commands.executeCommand('sentential.showDocument', newFile);
}

export function middleware(running: () => LanguageClient | undefined): Middleware {
  return {
    /** The old side of a diff would list each problem a second time, where nobody can mend it. */
    handleDiagnostics(uri, diagnostics, next): void {
      next(uri, uri.scheme === 'git' ? [] : diagnostics);
    },

    async provideCodeActions(document, range, context, token, next): Promise<Actions> {
      const filter = menuFilter(context.triggerKind === CodeActionTriggerKind.Invoke);
      return filter((await next(document, range, context, token)) ?? []);
    },

    /** VS Code may forget a command's arguments while it applies the edit, so the command gets none. */
    async resolveCodeAction(item, token, next): Promise<vscode.CodeAction | null | undefined> {
      const action = await next(item, token);
      if (action?.command?.command === 'sentential.showDocument') {
        newFile = action.command.arguments?.[0] as string | undefined;
        action.command = { title: action.command.title, command: SHOW_NEW_FILE };
      }
      return action;
    },

    /** The protocol's hover has no range, so one on selected symbols is a request of our own. */
    async provideHover(document, position, token, next): Promise<vscode.Hover | null | undefined> {
      const [client, editor] = [running(), window.activeTextEditor];
      if (client && editor?.document === document && !editor.selection.isEmpty && editor.selection.contains(position)) {
        const converter = client.code2ProtocolConverter;
        const place = { uri: converter.asUri(document.uri), range: converter.asRange(editor.selection) };
        const hover = await client.sendRequest<Hover | null>('sentential/hoverSelection', place, token);
        if (hover) return client.protocol2CodeConverter.asHover(hover);
      }
      return next(document, position, token);
    },
  };
}
