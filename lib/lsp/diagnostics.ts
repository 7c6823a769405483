import type { Connection, Diagnostic } from "vscode-languageserver";
import type { FileUris } from "./file_uris.ts";
import { diagnosticsByUri, type Finding } from "./findings.ts";

/** Tells the editor of findings, sending only the files whose findings have changed. */
export class Diagnostics {
  #published = new Map<string, string>();

  constructor(private readonly connection: Connection, private readonly uris: FileUris) {}

  /** The files in `answered` are sent anyway, so that an editor can tell "clean" from "not yet checked". */
  publish(findings: readonly Finding[], answered: readonly string[] = []): void {
    const current = diagnosticsByUri(findings, this.uris.uriOf);
    const texts = new Map(Array.from(current, ([uri, all]) => [uri, JSON.stringify(all)]));
    for (const uri of new Set([...answered, ...this.#published.keys(), ...current.keys()])) {
      if (texts.get(uri) === this.#published.get(uri) && !answered.includes(uri)) continue;
      const diagnostics: Diagnostic[] = current.get(uri) ?? [];
      this.connection.sendDiagnostics({ uri, diagnostics });
    }
    this.#published = texts;
  }
}
