// The requests that Sluice adds to the protocol. It imports nothing, so that a client can share it.

interface Position {
  line: number;
  character: number;
}

/** A file. The position matters only where it holds several snapshots. */
export interface FileParams {
  textDocument: { uri: string };
  position?: Position;
}

/** A file's query, or only a `range` of its text, or only the CTE at the position `cte`. */
export interface QueryParams extends FileParams {
  range?: { start: Position; end: Position };
  cte?: Position;
}

export interface Rows {
  compiled: string;
  columns: string[];
  rows: unknown[][];
  /** There were more rows than the limit. */
  truncated: boolean;
}

/** As much as can be told of the project, even if it does not parse. */
export interface ProjectInfo {
  /** The profile's targets, and the one in use. */
  targets: string[];
  target?: string;
  /** The folders that hold property files. */
  propertyFolders?: string[];
}

/** The resource that a file defines. */
export interface ResourceInfo {
  name: string;
  /** An argument of `--select` that means this resource and no other. */
  selector: string;
  /** Each with a position to give as `cte`. */
  ctes: { name: string; position: Position }[];
  /** The index of the one that holds the position. */
  currentCte?: number;
}

/** A resource and its nearest ancestors and descendants, without tests. */
export interface Neighbourhood {
  id: string;
  /** Each comes after its parents. */
  nodes: { id: string; name: string; type: string; uri: string; parents: string[] }[];
  /** How many further ones were left out. */
  omitted: number;
}

/** The parameters and the result of each request. */
export interface Requests {
  "sluice/compileSql": [{ sql: string }, Pick<Rows, "compiled">];
  "sluice/runSql": [{ sql: string; limit?: number }, Rows];
  "sluice/compileFile": [QueryParams, Pick<Rows, "compiled">];
  "sluice/runFile": [QueryParams & { limit?: number }, Rows];
  "sluice/project": [Record<string, never>, ProjectInfo];
  "sluice/resource": [FileParams, ResourceInfo];
  "sluice/lineage": [FileParams, Neighbourhood];
}
