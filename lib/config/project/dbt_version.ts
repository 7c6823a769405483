import { SluiceError } from "../../errors/mod.ts";
import { DBT_VERSIONS, type Flags } from "../../flags/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { PlaceOf } from "../yaml/parse_yaml.ts";
import { parseRequirement, parseVersion, type Requirement, satisfies } from "./versions.ts";

type Series = Flags["dbt_version"];

function boundsOf(given: unknown, placeOf?: PlaceOf): Requirement[] {
  const texts = typeof given === "string" ? given.split(",") : Array.isArray(given) ? given : [];
  const place = placeOf && (() => placeOf(["require-dbt-version"]));
  return texts.map((text) => parseRequirement(String(text), place));
}

function seriesWithin(bounds: Requirement[]): Series[] {
  return (Object.keys(DBT_VERSIONS) as Series[])
    .filter((series) => satisfies(parseVersion(DBT_VERSIONS[series])!, bounds));
}

/** Returns the oldest series that a `require-dbt-version` admits. A malformed one admits none. */
export function requiredSeries(given: unknown): Series | undefined {
  try {
    return seriesWithin(boundsOf(given))[0];
  } catch {
    return undefined;
  }
}

/** Refuses a project or package that is written for other versions of dbt. */
export function checkDbtVersion(data: DataRecord, placeOf: PlaceOf, { dbt_version }: Flags): void {
  const bounds = boundsOf(data["require-dbt-version"], placeOf);
  const admitted = seriesWithin(bounds);
  if (admitted.includes(dbt_version)) return;
  const wanted = bounds.map(({ text }) => text).join(", ");
  throw new SluiceError(
    "Runtime",
    `"${data.name}" requires dbt ${wanted}, and Sluice matches dbt ${DBT_VERSIONS[dbt_version]}`,
    {
      place: placeOf(["require-dbt-version"]),
      hint: admitted.length > 0
        ? `Pass --dbt-version ${admitted[0]}.`
        : "Use another version of it, or pass --no-version-check.",
    },
  );
}
