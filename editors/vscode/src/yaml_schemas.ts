import { readFileSync } from "node:fs";
import { posix } from "node:path";
import * as vscode from "vscode";
import { pathWithin } from "./project_folder.ts";
import type { Projects } from "./projects.ts";

/** What Red Hat's YAML extension offers to others. */
interface YamlApi {
  registerContributor(
    scheme: string,
    schemaOf: (file: string) => string | undefined,
    contentOf: (schema: string) => string,
  ): boolean;
}

const SCHEME = "sluice-schema";
const SETTINGS_FILES = new Map([
  ["dbt_project.yml", "dbt_project"],
  ["profiles.yml", "profiles"],
  ["packages.yml", "packages"],
  ["dependencies.yml", "packages"],
  ["package-lock.yml", "packages"],
  ["selectors.yml", "selectors"],
  ["catalogs.yml", "catalogs"],
]);
/** These serve until the server has said which the project has. */
const USUAL_FOLDERS = ["models", "seeds", "snapshots", "analyses", "macros", "tests", "functions"];

/** Gives each YAML file of a project its schema. Fixed patterns would also catch other tools' files. */
export async function offerSchemas(projects: Projects, extension: vscode.Uri): Promise<void> {
  const yaml = await vscode.extensions.getExtension<YamlApi>("redhat.vscode-yaml")?.activate();
  yaml?.registerContributor(
    SCHEME,
    (file) => {
      const name = schemaOf(projects, vscode.Uri.parse(file));
      return name && `${SCHEME}://schemas/${name}.json`;
    },
    (schema) =>
      readFileSync(
        vscode.Uri.joinPath(extension, "schemas", posix.basename(schema)).fsPath,
        "utf8",
      ),
  );
}

function schemaOf(projects: Projects, file: vscode.Uri): string | undefined {
  if (file.path.endsWith("/.dbt/profiles.yml")) return "profiles";
  const project = projects.of(file);
  const path = project && pathWithin(project.root, file.fsPath);
  if (!project || !path) return undefined;
  const folders = project.info?.propertyFolders ?? USUAL_FOLDERS;
  return SETTINGS_FILES.get(path) ??
    (folders.some((it) => path.startsWith(`${it}/`)) ? "properties" : undefined);
}
