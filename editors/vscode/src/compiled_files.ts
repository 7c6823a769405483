import * as vscode from "vscode";

const SCHEME = "sluice-compiled";

/** Shows compiled SQL as files that cannot be edited, and that are nowhere on disk. */
export class CompiledFiles implements vscode.Disposable {
  readonly #texts = new Map<string, string>();
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly #provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.#changed.event,
    provideTextDocumentContent: ({ path }) => this.#texts.get(path),
  });

  async show(source: vscode.Uri, sql: string): Promise<void> {
    const uri = source.with({
      scheme: SCHEME,
      path: source.path.replace(/(\.sql)?$/i, ".compiled.sql"),
    });
    this.#texts.set(uri.path, sql);
    this.#changed.fire(uri);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  dispose(): void {
    this.#provider.dispose();
    this.#changed.dispose();
  }
}
