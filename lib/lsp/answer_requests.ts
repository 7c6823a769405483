import {
  type CancellationToken,
  type Connection,
  DiagnosticSeverity,
  ErrorCodes,
  LSPErrorCodes,
  type MarkupContent,
  ResponseError,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { formatError, reportOf } from "../errors/mod.ts";
import type { EventBus } from "../events/mod.ts";
import { readFileDiff } from "../files/mod.ts";
import { ManifestIndex, type Resource } from "../manifest/mod.ts";
import { explainRefusal } from "../permissions/mod.ts";
import { compileSql, runSql } from "./ad_hoc_sql.ts";
import { completionsAt } from "./completion.ts";
import { describe } from "./describe.ts";
import type { EditorWorkspace } from "./editor_workspace.ts";
import type { Navigation } from "./navigation.ts";

/** Has a connection answer what an editor asks. `stopping` cancels any SQL that is running. */
export function answerRequests(
  connection: Connection,
  workspace: EditorWorkspace,
  events: EventBus,
  stopping: AbortSignal,
): void {
  /** Keeps secrets out of an answer, and turns what is thrown into the protocol's errors. */
  function answer<Params, Result>(
    work: (params: Params, signal: AbortSignal) => Promise<Result>,
  ): (params: Params, token: CancellationToken) => Promise<Result> {
    return async (params, token) => {
      const cancelled = new AbortController();
      // A request without parameters is given only its token.
      token?.onCancellationRequested(() => cancelled.abort());
      if (token?.isCancellationRequested) cancelled.abort();
      try {
        return events.scrubData(await work(params, AbortSignal.any([stopping, cancelled.signal])));
      } catch (thrown) {
        const { trace: _, ...report } = events.scrubData(explainRefusal(reportOf(thrown)));
        const failed = report.kind === "Usage"
          ? ErrorCodes.InvalidParams
          : LSPErrorCodes.RequestFailed;
        const code = cancelled.signal.aborted ? LSPErrorCodes.RequestCancelled : failed;
        throw new ResponseError(code, formatError(report), report);
      }
    };
  }
  function inFile<Params extends TextDocumentPositionParams, Result>(
    work: (navigation: Navigation, path: string, params: Params) => Result | undefined,
  ): (params: Params, token: CancellationToken) => Promise<Result | null> {
    return answer(async (params: Params) => {
      const navigation = await workspace.navigation();
      const path = workspace.uris.pathOf(params.textDocument.uri);
      return (navigation && path !== undefined ? work(navigation, path, params) : null) ?? null;
    });
  }

  connection.onDefinition(inFile((navigation, path, { position }) => {
    const use = navigation.useAt(path, position);
    return use && navigation.definitionOf(use.resource);
  }));
  connection.onReferences(inFile((navigation, path, { position, context }) => {
    const resource = navigation.useAt(path, position)?.resource ?? navigation.resourceOf(path);
    if (!resource) return [];
    const definition = context?.includeDeclaration ? navigation.definitionOf(resource) : undefined;
    return [...definition ? [definition] : [], ...navigation.referencesTo(resource)];
  }));
  connection.onHover(inFile((navigation, path, { position }) => {
    const use = navigation.useAt(path, position);
    return use && { contents: markdownOf(use.resource), range: use.range };
  }));
  connection.onCompletion(
    inFile((navigation, path, { position }) =>
      completionsAt(navigation.names, path, navigation.textOf(path), position)
    ),
  );
  connection.onCompletionResolve(answer(async (item) => {
    const manifest = (await workspace.navigation())?.names.manifest;
    const resource = manifest && new ManifestIndex(manifest).resource(String(item.data));
    return resource ? { ...item, documentation: markdownOf(resource) } : item;
  }));

  const { project } = workspace;
  connection.onRequest(
    "sluice/compileSql",
    answer((params, signal) => compileSql(project, params, signal)),
  );
  connection.onRequest(
    "sluice/runSql",
    answer((params, signal) => runSql(project, params, signal)),
  );
  connection.onRequest(
    "sluice/applyFileDiff",
    answer(async (params) => {
      const found = await workspace.applyFileDiff(readFileDiff(params));
      const success = [...found.values()].flat().every((it) =>
        it.severity !== DiagnosticSeverity.Error
      );
      return { success, diagnostics: Object.fromEntries(found) };
    }),
  );
}

function markdownOf(resource: Resource): MarkupContent {
  return { kind: "markdown", value: describe(resource) };
}
