import type { JSX } from "preact";
import { Icon } from "../parts/icon.tsx";
import { ResourceIcon } from "../parts/resource_link.tsx";
import { TYPES } from "../project/resource_types.ts";
import { plainText } from "../text/format.ts";
import type { Hit } from "./search_index.ts";

/** The content of one result: what it is, and the part of its description that matches. */
export function SearchHit({ hit, words }: { hit: Hit; words: readonly string[] }): JSX.Element {
  const { resource, column } = hit;
  const excerpt = excerptOf((column ?? resource).description ?? "", words);
  return (
    <>
      {column ? <Icon name="column" /> : <ResourceIcon resource={resource} />}
      <span class="hit-text">
        <span class="hit-name">
          {column && <span class="muted">{marked(resource.title, words)}.</span>}
          {marked(column?.name ?? resource.title, words)}
        </span>
        {excerpt && <span class="summary">{marked(excerpt, words)}</span>}
      </span>
      <span class="hit-type">{column ? "Column" : TYPES[resource.resource_type].label}</span>
    </>
  );
}

function excerptOf(description: string, words: readonly string[]): string {
  const text = plainText(description);
  const start = Math.max(0, text.search(patternOf(words)) - 30);
  return (start > 0 ? "…" : "") + text.slice(start, start + 160);
}

function marked(text: string, words: readonly string[]): (string | JSX.Element)[] {
  return text.split(patternOf(words)).map((part, at) =>
    at % 2 ? <mark key={at}>{part}</mark> : part
  );
}

function patternOf(words: readonly string[]): RegExp {
  return new RegExp(
    `(${words.map((word) => word.replace(/[^\w\x80-\uffff]/g, "\\$&")).join("|")})`,
    "i",
  );
}
