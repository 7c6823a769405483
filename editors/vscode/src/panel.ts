import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** What a panel shows. Whatever is not ours has been through {@linkcode escaped}. */
export interface Page {
  style: string;
  body: string;
}

const STYLE = `body { margin: 0; padding: 0; }
p, pre { margin: 10px 12px; }
p { color: var(--vscode-descriptionForeground); }
pre { font: var(--vscode-editor-font-size) var(--vscode-editor-font-family); white-space: pre-wrap; }`;

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A view beside the editor, which is used again for each page. It runs no script and loads nothing. */
export class Panel implements vscode.Disposable {
  #panel?: vscode.WebviewPanel;

  /** `commands` are those that its links may run. */
  constructor(private readonly type: string, private readonly commands: readonly string[] = []) {}

  show(title: string, { style, body }: Page): void {
    if (!this.#panel) {
      const options = {
        enableScripts: false,
        enableCommandUris: this.commands,
        enableFindWidget: true,
        localResourceRoots: [],
      };
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      this.#panel = vscode.window.createWebviewPanel(this.type, title, place, options);
      this.#panel.onDidDispose(() => this.#panel = undefined);
    }
    const nonce = randomUUID();
    this.#panel.title = title;
    this.#panel.webview.html = `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'">
<style nonce="${nonce}">${STYLE}${style}</style></head><body>${body}</body></html>`;
    this.#panel.reveal(undefined, true);
  }

  dispose(): void {
    this.#panel?.dispose();
  }
}
