import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { formatLoadTime, summaryOf } from "../text/format.ts";
import { ResourceLink } from "./resource_link.tsx";
import { Status, toneOf } from "./status.tsx";
import { useCapped } from "./use_capped.tsx";

/** Lists resources, each with the start of its description and how it last ended. */
export function ResourceTable(
  { resources, step = 100 }: { resources: readonly SiteResource[]; step?: number },
): JSX.Element {
  const [shown, more] = useCapped(resources, step);
  return (
    <div class="card">
      <ul class="rows">
        {shown.map((resource) => {
          const { result, freshness, description } = resource;
          const status = (freshness ?? result)?.status;
          const loaded = freshness?.loadedAt && `Last loaded ${formatLoadTime(freshness.loadedAt)}`;
          const problem = toneOf(status) === "good"
            ? undefined
            : loaded ?? freshness?.error ?? result?.message;
          return (
            <li key={resource.unique_id}>
              <ResourceLink resource={resource} />
              <span class="summary">{problem ?? summaryOf(description)}</span>
              {status && <Status status={status} />}
            </li>
          );
        })}
      </ul>
      {more}
    </div>
  );
}
