import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  CodeActionKind,
  type Connection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
  WatchKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { SLUICE_VERSION } from "../flags/mod.ts";
import { isGranted } from "../permissions/mod.ts";
import type { Invocation } from "../workspace/mod.ts";
import { answerOwnRequests } from "./answer_own_requests.ts";
import { answerRequests } from "./answer_requests.ts";
import { answering } from "./answering.ts";
import { Diagnostics } from "./diagnostics.ts";
import { EditorWorkspace } from "./editor_workspace.ts";
import { fileOf, FileUris } from "./file_uris.ts";
import { type FlagsFor, LiveProject } from "./live_project.ts";
import { openConnection, type Streams } from "./open_connection.ts";

/** What a server needs besides its invocation. */
export interface EditorSession extends Streams {
  flagsFor: FlagsFor;
}

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["'", '"', "."], resolveProvider: true },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: {
    fileOperations: {
      willRename: {
        filters: [{ scheme: "file", pattern: { glob: "**/*.{sql,py,csv}", matches: "file" } }],
      },
    },
  },
};

const WATCHERS = [
  { globPattern: "**/*.{sql,py,yml,yaml,md,csv,dbtignore,j2,jinja,jinja2}" },
  { globPattern: "**/catalog.json" },
  // Of a folder that is moved or deleted, an editor may name only the folder.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
];

/** Speaks the Language Server Protocol until the editor leaves. Tells whether it shut down first. */
export async function serveEditor(
  invocation: Invocation,
  session: EditorSession,
): Promise<boolean> {
  const { connection, ended } = openConnection(session, invocation.signal);
  using cleanup = new DisposableStack();
  const stopping = cleanup.adopt(new AbortController(), (it) => it.abort());
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);
  connection.onInitialize((params) => {
    const folders = [...params.workspaceFolders?.map(({ uri }) => uri) ?? [], params.rootUri]
      .flatMap((uri) => fileOf(uri) ?? []);
    const { project_dir } = invocation.flags;
    const root = [project_dir, ...folders].find(holdsProject) ?? project_dir;
    const project = new LiveProject(root, invocation, session.flagsFor);
    const uris = new FileUris(root, folders[0]);
    const workspace = cleanup.use(
      new EditorWorkspace(project, uris, new Diagnostics(connection, uris), invocation.events),
    );
    followFiles(connection, documents, workspace, params);
    const answer = answering(invocation.events, stopping.signal);
    answerRequests(connection, workspace, answer);
    answerOwnRequests(connection, workspace, answer);
    return { capabilities: CAPABILITIES, serverInfo: { name: "sluice", version: SLUICE_VERSION } };
  });
  connection.listen();
  return await ended;
}

function holdsProject(folder: string): boolean {
  return isGranted("read", folder) && existsSync(join(folder, "dbt_project.yml"));
}

function followFiles(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: EditorWorkspace,
  { capabilities }: InitializeParams,
): void {
  const canWatch = capabilities?.workspace?.didChangeWatchedFiles?.dynamicRegistration;
  documents.onDidChangeContent(({ document }) => workspace.edited(document));
  documents.onDidClose(({ document }) => workspace.closed(document.uri));
  connection.onDidChangeWatchedFiles(({ changes }) =>
    workspace.changedOnDisk(changes.map(({ uri }) => uri))
  );
  // These are the moments at which an editor that watches nothing can learn of other changes.
  documents.onDidSave(({ document }) => workspace.saved(document.uri));
  if (!canWatch) documents.onDidOpen(() => workspace.rescan());
  connection.onInitialized(() => {
    workspace.rescan();
    if (!canWatch) return;
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS })
      .then(() => workspace.isWatched = true)
      // If it refuses, saving still has the disk read.
      .catch(() => {});
  });
}
