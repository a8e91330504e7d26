import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Loads the panel's script into `webview`. */
export function load(webview: vscode.Webview, extension: vscode.Uri): void {
  const folder = vscode.Uri.joinPath(extension, 'dist');
  const nonce = randomBytes(16).toString('base64');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    // Graphviz is WebAssembly, and runs in a worker. A webview can start one only from a blob, which it must fetch.
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    `connect-src ${webview.cspSource}`,
    // A PNG is painted from the SVG.
    'img-src data:',
  ];
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
  <link rel="stylesheet" href="${asset('panel.css')}">
  <title>Workbench</title>
</head>
<body data-layout-worker="${asset('layout.js')}"><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
</html>`;
}
