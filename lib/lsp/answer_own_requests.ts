import { type Connection, DiagnosticSeverity } from "vscode-languageserver";
import { SluiceError } from "../errors/mod.ts";
import { readFileDiff } from "../files/mod.ts";
import { lastParse, perform } from "./ad_hoc_sql.ts";
import type { Answer } from "./answering.ts";
import type { EditedFile } from "./edited_file.ts";
import type { EditorWorkspace } from "./editor_workspace.ts";
import { performFile } from "./file_sql.ts";
import { fileParams, sqlParams } from "./params.ts";
import { neighbourhood, projectInfo, resourceInfo } from "./project_facts.ts";
import type { FileParams, Requests } from "./protocol.ts";

type Handlers = {
  [Method in keyof Requests]: (
    params: unknown,
    signal: AbortSignal,
  ) => Promise<Requests[Method][1]>;
};

/** Has a connection answer the requests that start with `sluice/`. */
export function answerOwnRequests(
  connection: Connection,
  workspace: EditorWorkspace,
  answer: Answer,
): void {
  const { project } = workspace;
  async function fileAt(
    { textDocument: { uri }, position }: FileParams,
  ): Promise<[EditedFile, offset: number]> {
    await lastParse(project);
    const file = await workspace.file(uri);
    if (!file) {
      throw new SluiceError("Usage", `${uri} is not part of the project in "${project.root}"`);
    }
    return [file, position ? file.offsetAt(position) : 0];
  }
  const handlers: Handlers = {
    async "sluice/compileSql"(params, signal) {
      const { sql } = sqlParams(params);
      const parsed = await lastParse(project);
      const { compiled } = await perform(parsed, project.parser.parseInline(sql), signal);
      return { compiled };
    },
    async "sluice/runSql"(params, signal) {
      const { sql, limit } = sqlParams(params);
      return await perform(
        await lastParse(project),
        project.parser.parseInline(sql),
        signal,
        limit,
      );
    },
    async "sluice/compileFile"(params, signal) {
      const given = fileParams(params);
      const [file] = await fileAt(given);
      const { compiled } = await performFile(project, file, given, signal);
      return { compiled };
    },
    async "sluice/runFile"(params, signal) {
      const given = fileParams(params);
      const [file] = await fileAt(given);
      return await performFile(project, file, given, signal, given.limit);
    },
    "sluice/project": () => projectInfo(project),
    "sluice/resource": async (params) => resourceInfo(...await fileAt(fileParams(params))),
    "sluice/lineage": async (params) => neighbourhood(...await fileAt(fileParams(params))),
  };
  for (const [method, handle] of Object.entries(handlers)) {
    connection.onRequest(method, answer<unknown, unknown>(handle));
  }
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
