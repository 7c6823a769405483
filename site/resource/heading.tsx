import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { CopyButton } from "../parts/copy_button.tsx";
import { Icon } from "../parts/icon.tsx";
import { ResourceIcon } from "../parts/resource_link.tsx";
import { Status, toneOf } from "../parts/status.tsx";
import { useProject } from "../project/project_context.ts";
import { kindOf } from "../project/resource_types.ts";
import { linkTo } from "../project/route.ts";
import { formatDuration, formatTime } from "../text/format.ts";

/** The top of a resource's page: its names, its tags and how it last ended. */
export function Heading({ resource }: { resource: SiteResource }): JSX.Element {
  const { name: root } = useProject().data.project;
  const { relation, result, freshness, tags, package_name, source_name } = resource;
  const tone = toneOf((freshness ?? result)?.status);
  const problem = tone === "good" ? undefined : freshness?.error ?? result?.message;
  return (
    <header class="page-head">
      <p class="eyebrow">
        <ResourceIcon resource={resource} />
        {kindOf(resource)}
        {source_name !== undefined && (
          <span>
            in <a href={linkTo("source_list", source_name)}>{source_name}</a>
          </span>
        )}
        {package_name !== root && (
          <span>
            from <a href={linkTo("overview", package_name)}>{package_name}</a>
          </span>
        )}
        {resource.original_file_path && <code class="file">{resource.original_file_path}</code>}
      </p>
      <h1>{resource.title}</h1>
      <div class="badges">
        {relation && (
          <span class="relation">
            <code>{relation.sql}</code>
            <CopyButton text={relation.sql} what="the relation's name" />
          </span>
        )}
        {result && (
          <span class="outcome">
            <Status status={result.status} />
            {result.at && `${formatDuration(result.seconds)} · ${formatTime(result.at)}`}
          </span>
        )}
        {freshness && (
          <span class="outcome">
            <Status
              status={freshness.status}
              label={freshness.status === "pass" ? "fresh" : freshness.loadedAt && "stale"}
            />
            {freshness.checkedAt && `checked ${formatTime(freshness.checkedAt)}`}
          </span>
        )}
        {tags.map((tag) => (
          <a
            key={tag}
            class="badge"
            href={linkTo("graph", "", { select: `tag:${tag.replace(/[\s,]/g, "?")}` })}
          >
            #{tag}
          </a>
        ))}
      </div>
      {problem && (
        <div class={`notice ${tone}`}>
          <Icon name="alert" />
          <pre>{problem}</pre>
        </div>
      )}
    </header>
  );
}
