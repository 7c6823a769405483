import { SluiceError } from "../../errors/mod.ts";

/** Reads `query_tags`, which profiles and configs alike give as the text of a JSON object. */
export function readQueryTags(text: string | null): Record<string, string> {
  if (!text) return {};
  let tags: unknown;
  try {
    tags = JSON.parse(text);
  } catch { /* It is refused below. */ }
  const isObject = typeof tags === "object" && tags !== null && !Array.isArray(tags);
  if (isObject && Object.values(tags!).every((value) => typeof value === "string")) {
    return tags as Record<string, string>;
  }
  throw new SluiceError("Runtime", '"query_tags" must be a JSON object whose values are text', {
    hint: `Write it as in '{"team": "finance"}'.`,
  });
}
