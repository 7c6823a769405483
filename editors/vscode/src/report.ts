import * as vscode from "vscode";
import { ErrorCodes, LSPErrorCodes } from "vscode-languageclient/node";
import { NotInstalled } from "./project.ts";

/** Returns what went wrong, or nothing if the user cancelled. */
export function messageOf(thrown: unknown): string | undefined {
  const { code, message = String(thrown) } = thrown as { code?: number; message?: string };
  if (code === LSPErrorCodes.RequestCancelled || thrown instanceof vscode.CancellationError) {
    return undefined;
  }
  return code === ErrorCodes.MethodNotFound
    ? "This Sluice is older than the extension. Update it."
    : message;
}

/** Tells the user of a failure, and for a missing Sluice what to do about it. */
export async function report(thrown: unknown, extension: vscode.Uri): Promise<void> {
  // A notification would make `[text](command:...)` a link.
  const message = messageOf(thrown)?.replaceAll("](", "] (");
  if (message === undefined) return;
  if (!(thrown instanceof NotInstalled)) return void vscode.window.showErrorMessage(message);
  const [how, where] = ["How to Install", "Set Its Path"];
  const advice = "Install its wheel with pip or its package with npm, or say where it is.";
  const choice = await vscode.window.showErrorMessage(`${message} ${advice}`, how, where);
  const readme = vscode.Uri.joinPath(extension, "README.md");
  if (choice === how) await vscode.commands.executeCommand("markdown.showPreview", readme);
  if (choice === where) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "sluice.path");
  }
}
