import {
  type CancellationToken,
  CodeActionTriggerKind,
  type Connection,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import { ManifestIndex } from "../manifest/mod.ts";
import type { Answer } from "./answering.ts";
import { markdown } from "./completion/choice.ts";
import { completionsAt } from "./completion/complete.ts";
import { signatureAt } from "./completion/signature_help.ts";
import { describe } from "./describe.ts";
import type { EditedFile } from "./edited_file.ts";
import type { EditorWorkspace } from "./editor_workspace.ts";
import { addColumnsActions } from "./edits/add_columns.ts";
import { followFileRename, renamableAt, renameModel } from "./edits/rename_model.ts";
import { sqlNameAt } from "./sql/sql_names.ts";

/** Has a connection answer the protocol's own requests. */
export function answerRequests(
  connection: Connection,
  workspace: EditorWorkspace,
  answer: Answer,
): void {
  function inFile<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    work: (file: EditedFile, params: Params) => Result | undefined | Promise<Result | undefined>,
    { isTyped = false } = {},
  ): (params: Params, token: CancellationToken) => Promise<Result | null> {
    return answer(async (params: Params) => {
      const file = await workspace.file(params.textDocument.uri, isTyped);
      return (file && await work(file, params)) ?? null;
    });
  }

  connection.onDefinition(inFile(async (file, { position }) => {
    const use = file.navigation.useAt(file.path, position);
    if (use) return file.navigation.definitionOf(use.resource);
    return await (await sqlNameAt(file, file.offsetAt(position)))?.definition();
  }));
  connection.onReferences(inFile(({ navigation, path }, { position, context }) => {
    const resource = navigation.useAt(path, position)?.resource ?? navigation.resourceOf(path);
    if (!resource) return [];
    const definition = context?.includeDeclaration ? navigation.definitionOf(resource) : undefined;
    return [...definition ? [definition] : [], ...navigation.referencesTo(resource)];
  }));
  connection.onHover(inFile(async (file, { position }) => {
    const use = file.navigation.useAt(file.path, position);
    if (use) return { contents: markdown(describe(use.resource)), range: use.range };
    const name = await sqlNameAt(file, file.offsetAt(position));
    return name && { contents: markdown(await name.describe()), range: name.range };
  }));

  connection.onCompletion(
    inFile((file, { position }) => completionsAt(file, file.offsetAt(position)), { isTyped: true }),
  );
  connection.onCompletionResolve(answer(async (item) => {
    const manifest = item.data === undefined
      ? undefined
      : (await workspace.navigation())?.names.manifest;
    const resource = manifest && new ManifestIndex(manifest).resource(String(item.data));
    return resource ? { ...item, documentation: markdown(describe(resource)) } : item;
  }));
  connection.onSignatureHelp(
    inFile((file, { position }) => signatureAt(file, file.offsetAt(position)), { isTyped: true }),
  );

  connection.onCodeAction(
    inFile((file, { range, context }) =>
      addColumnsActions(
        file,
        range.start.line,
        context?.triggerKind !== CodeActionTriggerKind.Automatic,
      )
    ),
  );
  connection.onPrepareRename(
    inFile((file, { position }) => renamableAt(file, file.offsetAt(position)).range),
  );
  connection.onRenameRequest(
    inFile((file, { position, newName }) =>
      renameModel(file, renamableAt(file, file.offsetAt(position)).node, newName)
    ),
  );
  connection.workspace.onWillRenameFiles(answer(async ({ files }) => {
    const documentChanges = [];
    for (const { oldUri, newUri } of files) {
      const [file, path] = [await workspace.file(oldUri), workspace.uris.pathOf(newUri)];
      if (file && path !== undefined) documentChanges.push(...followFileRename(file, path));
    }
    return documentChanges.length > 0 ? { documentChanges } : null;
  }));
}
