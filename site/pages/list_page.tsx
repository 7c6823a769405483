import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { ResourceTable } from "../parts/resource_table.tsx";
import { compareNames, formatCount } from "../text/format.ts";
import { Markdown } from "../text/markdown.tsx";

interface Props {
  title: string;
  description?: string;
  resources: readonly SiteResource[];
}

/** All resources of one type, or the tables of one source. */
export function ListPage({ title, description, resources }: Props): JSX.Element {
  return (
    <article class="page">
      <header class="page-head">
        <p class="eyebrow">{formatCount(resources.length)} in all</p>
        <h1>{title}</h1>
      </header>
      {description && <Markdown text={description} />}
      <ResourceTable resources={resources.toSorted((a, b) => compareNames(a.title, b.title))} />
    </article>
  );
}
