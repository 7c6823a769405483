import * as vscode from "vscode";
import { fileCommands } from "./file_commands.ts";
import type { Project } from "./project.ts";
import { Projects } from "./projects.ts";
import { report } from "./report.ts";
import { pickTarget, TargetStatus } from "./targets.ts";
import { offerSchemas } from "./yaml_schemas.ts";

/** The editor calls `deactivate` without a context. */
let closeAll: (() => Promise<void>) | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const { subscriptions, extensionUri } = context;
  const { window, workspace, commands } = vscode;
  const projects = new Projects(context.workspaceState);
  const status = new TargetStatus();
  closeAll = () => projects.close();
  /** The projects whose failure to start has been shown, which is not repeated for each file. */
  const failed = new Set<Project>();

  /** Starts the server of the project in front, and shows its target. */
  async function follow(): Promise<void> {
    const editor = window.activeTextEditor;
    const own = editor && projects.of(editor.document.uri);
    if (editor) commands.executeCommand("setContext", "sluice.inProject", own !== undefined);
    const project = projects.current = own ?? projects.current;
    status.show(project);
    if (!project || !workspace.isTrusted || failed.has(project)) return;
    try {
      await project.refreshInfo();
      status.show(projects.current);
    } catch (thrown) {
      if (!failed.has(project)) report(thrown, extensionUri);
      failed.add(project);
    }
  }

  async function restart(): Promise<void> {
    await Promise.all(projects.all.map((project) => project.stop()));
    failed.clear();
    await follow();
  }

  function register(id: string, run: () => Promise<void>): void {
    subscriptions.push(commands.registerCommand(id, async () => {
      try {
        if (workspace.isTrusted) return await run();
        window.showWarningMessage("Sluice runs nothing until you trust this workspace.");
      } catch (thrown) {
        report(thrown, extensionUri);
      }
    }));
  }

  for (const [id, run] of Object.entries(fileCommands(subscriptions))) {
    register(id, async () => {
      // A button of an editor can be pressed while a panel has the focus.
      const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((it) =>
        it?.document.uri.scheme === "file"
      );
      const project = editor && projects.of(editor.document.uri);
      if (!editor || !project) throw new Error("Open a file of a project in this workspace first.");
      await run(project, editor);
    });
  }
  register("sluice.pickTarget", async () => {
    if (!projects.current) throw new Error("Open a file of a project in this workspace first.");
    await pickTarget(projects.current);
    await follow();
  });
  register("sluice.restart", restart);

  subscriptions.push(
    status,
    window.onDidChangeActiveTextEditor(follow),
    workspace.onDidGrantWorkspaceTrust(follow),
    workspace.onDidSaveTextDocument(({ uri }) => uri.path.endsWith(".yml") && follow()),
    workspace.onDidChangeWorkspaceFolders(({ removed }) => projects.close(removed).then(follow)),
    workspace.onDidChangeConfiguration(({ affectsConfiguration: affects }) =>
      (affects("sluice.path") || affects("sluice.arguments")) && restart()
    ),
    vscode.extensions.onDidChange(() => offerSchemas(projects, extensionUri)),
  );
  await Promise.all([offerSchemas(projects, extensionUri), follow()]);
  if (projects.current) return;
  const only = await projects.only();
  projects.current ??= only;
  await follow();
}

export async function deactivate(): Promise<void> {
  await closeAll?.();
}
