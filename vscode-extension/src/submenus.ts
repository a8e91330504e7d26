/** VS Code's light bulb has no submenus. An entry that stands for several opens it again with only those. */

import { commands, type CodeAction, type Command } from 'vscode';

type Action = CodeAction | Command;

/** The titles in the submenu that is being opened. */
let opening: string[] | undefined;

export async function showSubmenu(titles: string[]): Promise<void> {
  opening = titles;
  await commands.executeCommand('editor.action.quickFix');
}

function members({ command }: Action): string[] {
  return typeof command === 'object' && command.command === 'sentential.showSubmenu' ? (command.arguments?.[0] as string[]) : [];
}

/** Call it as the user's request begins. It returns the filter for the answer. */
export function menuFilter(isInvoked: boolean): (actions: Action[]) => Action[] {
  const wanted = isInvoked ? opening : undefined;
  if (isInvoked) opening = undefined;
  return (actions) => {
    const hidden = actions.flatMap(members);
    // A refactoring that cures a problem comes under both kinds. One entry in the menu is enough.
    const distinct = actions.filter((action, at) => actions.findIndex((other) => other.title === action.title) === at);
    return distinct.filter(({ title }) => (wanted ? wanted.includes(title) : !hidden.includes(title)));
  };
}
