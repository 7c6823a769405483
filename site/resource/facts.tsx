import type { JSX } from "preact";
import type { DataRecord } from "../../lib/python/mod.ts";
import type { Fact, SiteResource } from "../../lib/site/site_data.ts";
import { ResourceLink } from "../parts/resource_link.tsx";
import { useProject } from "../project/project_context.ts";
import { formatCount, formatDuration, formatLoadTime } from "../text/format.ts";

/** The labelled values of a resource. */
export function Facts({ resource }: { resource: SiteResource }): JSX.Element | null {
  const project = useProject();
  const { facts = [], tested } = resource;
  const all = [...observedFacts(resource), ...facts];
  if (all.length === 0 && !tested) return null;
  return (
    <dl class="card facts">
      {tested && (
        <div>
          <dt>Subject</dt>
          {project.resources(tested.nodes).map((it) => (
            <dd key={it.unique_id}>
              <ResourceLink resource={it} column={tested.column} />
            </dd>
          ))}
        </div>
      )}
      {all.map((fact, at) => (
        <div key={at}>
          <dt>{fact.label}</dt>
          <dd>{valueOf(fact)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Keys and their values, such as a config. */
export function Settings({ settings }: { settings: DataRecord }): JSX.Element {
  return (
    <dl class="settings">
      {Object.entries(settings).map(([key, value]) => {
        const line = typeof value === "string" ? value : JSON.stringify(value);
        const text = typeof value === "object" && line.length > 70
          ? JSON.stringify(value, null, 2)
          : line;
        return (
          <div key={key}>
            <dt>{key}</dt>
            <dd>{text}</dd>
          </div>
        );
      })}
    </dl>
  );
}

function observedFacts({ freshness, result }: SiteResource): Fact[] {
  if (result?.failures) return [{ label: "Failures", value: formatCount(result.failures) }];
  if (!freshness?.loadedAt) return [];
  const loaded = { label: "Last loaded", value: formatLoadTime(freshness.loadedAt) };
  if (loaded.value === "never") return [loaded];
  return [
    loaded,
    { label: "Age when checked", value: formatDuration(Math.max(0, freshness.ageSeconds ?? 0)) },
  ];
}

function valueOf({ value, as }: Fact): JSX.Element | string {
  if (as === "code") return <code>{value}</code>;
  if (as !== "url" || !/^https?:\/\//i.test(value)) return value;
  return <a href={value} target="_blank" rel="noopener noreferrer">{value}</a>;
}
