import type * as vscode from 'vscode';
import type { Hover, LanguageClient, Middleware } from 'vscode-languageclient/node';
import { commands, window } from 'vscode';

type Actions = (vscode.CodeAction | vscode.Command)[];

export const SHOW_NEW_FILE = 'sentential.showNewFile';
let newFile: string | undefined;

export async function showNewFile(): Promise<void> {
  if (newFile) await commands.executeCommand('sentential.showDocument', newFile);
}

const MOST_PLACES = 10;
const PLACES_KEPT = 2;

/** VS Code's hover lists every related place before the trees, and one edit can bring hundreds. */
function shortenPlaces(diagnostic: vscode.Diagnostic): void {
  const places = diagnostic.relatedInformation ?? [];
  const firstHidden = places[PLACES_KEPT];
  if (places.length <= MOST_PLACES || !firstHidden) return;
  firstHidden.message = "And many more alternatives. The workbench's Table page lists them.";
  diagnostic.relatedInformation = places.slice(0, PLACES_KEPT + 1);
}

export function middleware(running: () => LanguageClient | undefined): Middleware {
  return {
    /** The old side of a diff would list each problem a second time, where nobody can mend it. */
    handleDiagnostics(uri, diagnostics, next): void {
      for (const diagnostic of diagnostics) shortenPlaces(diagnostic);
      next(uri, uri.scheme === 'git' ? [] : diagnostics);
    },

    /** A refactoring that cures a problem comes under both kinds. One entry in the menu is enough. */
    async provideCodeActions(document, range, context, token, next): Promise<Actions | undefined> {
      const actions = await next(document, range, context, token);
      return actions?.filter((action, at) => actions.findIndex((other) => other.title === action.title) === at);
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
