import * as vscode from 'vscode';
import type { Picture } from '../messages';

const EXTENSIONS = { SVG: 'svg', PNG: 'png', TikZ: 'tex' };

/** Asks where to, and suggests a name beside `source` that tells the page. */
export async function savePicture(format: Picture['format'], data: string, source: vscode.TextDocument, page: string): Promise<void> {
  const extension = EXTENSIONS[format];
  const path = `${source.uri.path.replace(/\.\w+$/, '')}-${page.toLowerCase().replace(/\W+/g, '-')}.${extension}`;
  const defaultUri = source.isUntitled ? undefined : source.uri.with({ path });
  const target = await vscode.window.showSaveDialog({ title: `Export as ${format}`, defaultUri, filters: { [format]: [extension] } });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(data, format === 'PNG' ? 'base64' : 'utf8'));
}
