import type { Position } from "vscode-languageserver";
import { SluiceError } from "../errors/mod.ts";
import type { QueryParams } from "./protocol.ts";

const DEFAULT_LIMIT = 500;

/** Checks the parameters of a request that holds SQL. */
export function sqlParams(params: unknown): { sql: string; limit: number } {
  const { sql, limit = DEFAULT_LIMIT } = (params ?? {}) as Record<string, unknown>;
  if (typeof sql === "string" && isCount(limit)) return { sql, limit };
  throw wrong('Send {"sql": text}, and if you like a "limit" that is a whole number.');
}

/** Checks the parameters of a request about a file. */
export function fileParams(params: unknown): QueryParams & { limit: number } {
  const given = { limit: DEFAULT_LIMIT, ...params as QueryParams };
  const { textDocument, position, cte, range, limit } = given;
  const positions = [
    ...[position, cte].filter((it) => it !== undefined),
    ...range ? [range.start, range.end] : [],
  ];
  if (typeof textDocument?.uri === "string" && isCount(limit) && positions.every(isPosition)) {
    return given;
  }
  throw wrong(
    'Send {"textDocument": {"uri": text}}. A position is {"line", "character"}, and a "limit" a whole number.',
  );
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

function isPosition(position: Position | null): boolean {
  return isCount(position?.line) && isCount(position?.character);
}

function wrong(hint: string): SluiceError {
  return new SluiceError("Usage", "The request has the wrong parameters", { hint });
}
