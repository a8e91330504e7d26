import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { promisify } from 'node:util';
import * as vscode from 'vscode';

interface Candidate {
  command: string;
  advice: string;
}

function candidate(context: vscode.ExtensionContext): Candidate {
  const configured = vscode.workspace.getConfiguration('sentential').get('server.path', '').trim();
  if (configured) {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? '';
    const command = configured.replace(/^~(?=[/\\])/, homedir).replace('${workspaceFolder}', () => folder);
    return { command, advice: 'Correct the setting sentential.server.path, or clear it to use the bundled server.' };
  }
  const bundled = context.asAbsolutePath(process.platform === 'win32' ? 'server/sentential.exe' : 'server/sentential');
  return {
    command: existsSync(bundled) ? bundled : 'sentential',
    advice: 'Build the server for this machine with "cargo install", and name it in the setting sentential.server.path.',
  };
}

/** Finds the server and runs it once, since the client's own failure to start names no cause. */
export async function locateServer(context: vscode.ExtensionContext): Promise<string> {
  const { command, advice } = candidate(context);
  let problem = 'it is another program';
  try {
    const { stdout } = await promisify(execFile)(command, ['--version'], { timeout: 10_000 });
    if (stdout.startsWith('sentential ')) return command;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    problem = code === 'ENOENT' ? 'there is no such file' : code === 'EACCES' ? 'it is not executable' : message.trim();
  }
  throw new Error(`Sentential cannot start ${command}: ${problem}. ${advice}`);
}
