import * as vscode from "vscode";
import { Project } from "./project.ts";
import { projectFolderOf } from "./project_folder.ts";

/** The projects of the workspace. Each is opened when one of its files is. */
export class Projects {
  /** The one whose file was last in front. */
  current?: Project;
  readonly #byRoot = new Map<string, Project>();

  constructor(private readonly state: vscode.Memento) {}

  get all(): Project[] {
    return [...this.#byRoot.values()];
  }

  of(file: vscode.Uri): Project | undefined {
    const folder = file.scheme === "file" ? vscode.workspace.getWorkspaceFolder(file) : undefined;
    const root = folder && projectFolderOf(file.fsPath, folder.uri.fsPath);
    if (!folder || !root) return undefined;
    if (!this.#byRoot.has(root)) this.#byRoot.set(root, new Project(root, folder, this.state));
    return this.#byRoot.get(root);
  }

  /** Returns the workspace's project, if it has just one. */
  async only(): Promise<Project | undefined> {
    const files = await vscode.workspace.findFiles(
      "**/dbt_project.yml",
      "**/{dbt_packages,node_modules,.venv}/**",
      20,
    );
    const found = new Set(files.flatMap((file) => this.of(file) ?? []));
    return found.size === 1 ? [...found][0] : undefined;
  }

  /** Stops the servers, of all projects or of those in some folders of the workspace. */
  async close(folders?: readonly vscode.WorkspaceFolder[]): Promise<void> {
    const gone = this.all.filter(({ workspaceFolder: { uri } }) =>
      folders?.some((it) => it.uri.fsPath === uri.fsPath) ?? true
    );
    for (const { root } of gone) this.#byRoot.delete(root);
    if (this.current && gone.includes(this.current)) this.current = undefined;
    await Promise.all(gone.map((project) => project.dispose()));
  }
}
