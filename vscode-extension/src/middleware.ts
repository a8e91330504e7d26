import type * as vscode from 'vscode';
import type { Hover, LanguageClient, Middleware } from 'vscode-languageclient/node';
import { window } from 'vscode';

type Actions = (vscode.CodeAction | vscode.Command)[];

export function middleware(running: () => LanguageClient | undefined): Middleware {
  return {
    /** A refactoring that cures a problem comes under both kinds. One entry in the menu is enough. */
    async provideCodeActions(document, range, context, token, next): Promise<Actions | undefined> {
      const actions = await next(document, range, context, token);
      return actions?.filter((action, at) => actions.findIndex((other) => other.title === action.title) === at);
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
