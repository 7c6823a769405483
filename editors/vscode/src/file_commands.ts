import { basename } from "node:path";
import * as vscode from "vscode";
import type { FileParams, QueryParams } from "../../../lib/lsp/protocol.ts";
import { CompiledFiles } from "./compiled_files.ts";
import { lineagePage, OPEN_COMMAND } from "./lineage_page.ts";
import { Panel } from "./panel.ts";
import { NotInstalled, type Project } from "./project.ts";
import { messageOf } from "./report.ts";
import { messagePage, rowsPage } from "./rows_page.ts";

/** A command about the file in front. */
export type FileCommand = (project: Project, editor: vscode.TextEditor) => Promise<void>;

/** Returns the commands by their ids. What has to be disposed of goes into `subscriptions`. */
export function fileCommands(subscriptions: vscode.Disposable[]): Record<string, FileCommand> {
  const rows = new Panel("sluice.rows");
  const lineage = new Panel("sluice.lineage", [OPEN_COMMAND]);
  const compiledFiles = new CompiledFiles();
  const opening = vscode.commands.registerCommand(
    OPEN_COMMAND,
    (uri: string) =>
      vscode.window.showTextDocument(vscode.Uri.parse(uri), { viewColumn: vscode.ViewColumn.One }),
  );
  subscriptions.push(rows, lineage, compiledFiles, opening);

  let running: vscode.CancellationTokenSource | undefined;
  /** A preview calls off the one before it, whose rows would otherwise replace its own. */
  async function preview(project: Project, name: string, params: QueryParams): Promise<void> {
    running?.cancel();
    const own = running = new vscode.CancellationTokenSource();
    const title = `Rows of ${name}`;
    const limit = project.settings.get("previewLimit", 500);
    const progress = {
      location: vscode.ProgressLocation.Notification,
      title: "Sluice is fetching rows",
      cancellable: true,
    };
    try {
      const found = await vscode.window.withProgress(progress, (_, token) => {
        token.onCancellationRequested(() => own.cancel());
        return project.request("sluice/runFile", { ...params, limit }, own.token);
      });
      if (own === running) rows.show(title, rowsPage(found, project.info?.target));
    } catch (thrown) {
      if (thrown instanceof NotInstalled) throw thrown;
      const message = messageOf(thrown);
      if (message !== undefined && own === running) rows.show(title, messagePage(message));
    }
  }

  return {
    "sluice.previewRows": (project, editor) =>
      preview(
        project,
        editor.selection.isEmpty ? basename(editor.document.uri.path, ".sql") : "the selection",
        queryIn(editor),
      ),
    async "sluice.previewCte"(project, editor): Promise<void> {
      const { ctes, currentCte, name } = await project.request("sluice/resource", cursorIn(editor));
      if (ctes.length === 0) throw new Error(`${name} has no CTE.`);
      const items = ctes.map(({ name, position }) => ({ label: name, position }));
      const cte = currentCte === undefined
        ? await vscode.window.showQuickPick(items, { title: "Preview which CTE?" })
        : items[currentCte];
      if (cte) await preview(project, cte.label, { ...cursorIn(editor), cte: cte.position });
    },
    async "sluice.showCompiled"(project, editor): Promise<void> {
      const { compiled } = await project.request("sluice/compileFile", cursorIn(editor));
      await compiledFiles.show(editor.document.uri, compiled);
    },
    async "sluice.showLineage"(project, editor): Promise<void> {
      const found = await project.request("sluice/lineage", cursorIn(editor));
      const { name } = found.nodes.find(({ id }) => id === found.id)!;
      lineage.show(`Lineage of ${name}`, lineagePage(found));
    },
    "sluice.build": (project, editor) => runTask("build", project, editor),
    "sluice.test": (project, editor) => runTask("test", project, editor),
  };
}

/** Runs a command on the file's resource in a terminal, without a shell. */
async function runTask(
  command: string,
  project: Project,
  editor: vscode.TextEditor,
): Promise<void> {
  const { name, selector } = await project.request("sluice/resource", cursorIn(editor));
  // Unlike the server, a command reads the disk.
  if (!await vscode.workspace.saveAll()) {
    throw new Error(`Save your changes, and ${command} again.`);
  }
  const { program, args } = project.command(command, "--select", selector);
  const execution = new vscode.ProcessExecution(program, args, { cwd: project.root });
  const task = new vscode.Task(
    { type: "sluice", arguments: args },
    project.workspaceFolder,
    `${command} ${name}`,
    "sluice",
    execution,
    [],
  );
  task.presentationOptions = { clear: true, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

function cursorIn({ document, selection }: vscode.TextEditor): FileParams {
  return { textDocument: { uri: document.uri.toString() }, position: plain(selection.active) };
}

function queryIn(editor: vscode.TextEditor): QueryParams {
  const { isEmpty, start, end } = editor.selection;
  return {
    ...cursorIn(editor),
    range: isEmpty ? undefined : { start: plain(start), end: plain(end) },
  };
}

function plain({ line, character }: vscode.Position): { line: number; character: number } {
  return { line, character };
}
