import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { SiteColumn, SiteResource } from "../../lib/site/site_data.ts";
import { columnPath, originKind } from "../project/column_path.ts";
import { diagramOf } from "../graph/diagram.ts";
import { Figure } from "../graph/figure.tsx";
import { Icon } from "../parts/icon.tsx";
import { useProject } from "../project/project_context.ts";
import { linkTo } from "../project/route.ts";
import { selectorOf } from "../project/select.ts";
import { formatCount, summaryOf } from "../text/format.ts";
import { Markdown } from "../text/markdown.tsx";
import { Settings } from "./facts.tsx";

/** How many of the resources on a column's path fit in its row. */
const MOST_BOXES = 16;

const ORIGINS: Readonly<Record<string, string>> = {
  "": "The column's values start here.",
  "copy": "The column is passed through unchanged.",
  "rename": "The column is passed through under a new name.",
  "derived": "The column is computed here.",
  "unknown": "Where this column comes from is unknown: it cannot be told from the compiled SQL.",
};

/** What an open column shows: its whole description, its constraints and its path. */
export function ColumnDetail(
  { resource, column }: { resource: SiteResource; column: SiteColumn },
): JSX.Element {
  const project = useProject();
  const { unique_id: node } = resource;
  const { name, description, constraints = [], tags = [], meta } = column;
  const { diagram, omitted, link } = useMemo(() => {
    const path = columnPath(project, { node, column: name });
    const all = project.resources(path.columns.keys());
    return {
      diagram: diagramOf(project, all.slice(0, MOST_BOXES), path),
      omitted: all.length - MOST_BOXES,
      link: linkTo("graph", "", {
        select: `+${selectorOf(project, resource)}+`,
        focus: node,
        column: name,
      }),
    };
  }, [column]);
  const kind = originKind(resource, column);
  // The row above already shows all of a short, plain description.
  const saysMore = description &&
    (description.length > 90 || description.trim() !== summaryOf(description));
  return (
    <div class="column-detail">
      {saysMore && <Markdown text={description} />}
      {constraints.length + tags.length > 0 && (
        <div class="badges">
          {[...constraints, ...tags.map((tag) => `#${tag}`)].map((text, at) => (
            <span key={at} class="badge">{text}</span>
          ))}
        </div>
      )}
      {meta && <Settings settings={meta} />}
      <div class="section-head">
        <p class={kind === "unknown" ? "unknown" : "muted"}>
          {ORIGINS[kind]}
          {omitted > 0 && ` ${formatCount(omitted)} more nodes lie on its path.`}
        </p>
        <a class="button" href={link}>
          <Icon name="graph" />Show in the graph
        </a>
      </div>
      {diagram.boxes.length > 1 && (
        <Figure
          diagram={diagram}
          label={`The path of ${name}`}
          current={node}
          currentColumn={name}
        />
      )}
    </div>
  );
}
