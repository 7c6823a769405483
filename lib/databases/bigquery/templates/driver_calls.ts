import { type AdapterHost, ask, field, optionalText } from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { Data, DataRecord, Value } from "../../../python/mod.ts";
import type { Request, Requests } from "../requests.ts";
import {
  type Path,
  tablePath,
  type TableReference,
  type TableResource,
} from "../rest/resources.ts";

const PATCH_ATTEMPTS = 8;

/** Returns what the log shows of a request. Those that only read metadata are left out. */
function statementOf(request: Request): string | undefined {
  if ("sql" in request) return request.sql;
  if ("path" in request) return `-- ${request.kind.toUpperCase()} ${request.path.join("/")}`;
  if (request.kind === "copy") return `-- Copy job ${JSON.stringify(request.copy)}`;
  return request.kind === "load" ? `-- Load job ${JSON.stringify(request.load)}` : undefined;
}

/** Sends a request to the driver, and types the reply by its kind. */
export function askDriver<Kind extends keyof Requests>(
  host: AdapterHost,
  kind: Kind,
  fields: Requests[Kind][0],
): Requests[Kind][1] {
  const message = { kind, ...fields } as Request;
  return ask(host, "driver", {
    message: message as Data,
    sql: statementOf(message),
  }) as Requests[Kind][1];
}

/** Returns a name as the API takes it. Macros pass some already quoted. */
export function bare(name: Value): string {
  return (optionalText(name) ?? "").replaceAll("`", "");
}

/** Returns the API's name for a table. Without a project, it is the target's. */
export function referenceTo(
  host: AdapterHost,
  project: Value,
  dataset: Value,
  table: Value,
): TableReference {
  return {
    projectId: bare(project) || bare(host.database),
    datasetId: bare(dataset),
    tableId: bare(table),
  };
}

/** Returns the API's name for a relation. */
export function referenceOf(host: AdapterHost, relation: Value): TableReference {
  const part = (name: string) => field(relation, name);
  return referenceTo(host, part("database"), part("schema"), part("identifier"));
}

/** Returns what BigQuery knows of a table or view, if it exists. */
export function findTable(host: AdapterHost, reference: TableReference): TableResource | null {
  if (!reference.datasetId || !reference.tableId) return null;
  return askDriver(host, "get", { paths: [tablePath(reference)] })[0] as TableResource | null;
}

/** Returns a resource that must exist. */
export function readResource<Resource>(host: AdapterHost, path: Path): Resource {
  const [found] = askDriver(host, "get", { paths: [path] });
  if (found) return found as Resource;
  const name = path.filter((_, at) => at % 2 === 1).join(".");
  throw new SluiceError("Database", `Not found: ${name}`, {
    hint: "Check its name, and that it has been built.",
  });
}

/**
 * Changes a resource by what `change` makes of it, unless that is nothing. It starts over when
 * someone else has changed the resource in between.
 */
export function amend<Resource extends { etag?: string }>(
  host: AdapterHost,
  path: Path,
  change: (current: Resource) => DataRecord | undefined,
): void {
  for (let attempt = 0; attempt < PATCH_ATTEMPTS; attempt++) {
    const current = readResource<Resource>(host, path);
    const body = change(current);
    if (!body || askDriver(host, "patch", { path, body, etag: current.etag })) return;
  }
  throw new SluiceError("Database", `Cannot change ${path.at(-1)}: others keep changing it too`, {
    hint: "Run the command again.",
  });
}
