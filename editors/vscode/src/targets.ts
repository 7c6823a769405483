import * as vscode from "vscode";
import type { Project } from "./project.ts";

/** The target of the project in front, in the status bar. */
export class TargetStatus implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem(
    "sluice.target",
    vscode.StatusBarAlignment.Left,
  );

  show(project: Project | undefined): void {
    if (!project?.info) return this.#item.hide();
    this.#item.name = "Sluice Target";
    this.#item.text = `$(database) ${project.info.target ?? "no target"}`;
    this.#item.tooltip = `Sluice's target for ${project.root}`;
    this.#item.command = "sluice.pickTarget";
    this.#item.show();
  }

  dispose(): void {
    this.#item.dispose();
  }
}

/** Has the user choose the target for the server and for every command, in this workspace. */
export async function pickTarget(project: Project): Promise<void> {
  const { targets, target: current } = await project.refreshInfo();
  const items = [
    ...targets.map((target) => ({
      label: target,
      target,
      description: target === current ? "in use" : "",
    })),
    { label: "The profile's default", target: undefined },
  ];
  const choice = await vscode.window.showQuickPick(items, { title: "Sluice's target" });
  if (choice) await project.chooseTarget(choice.target);
}
