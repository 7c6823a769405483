import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { Icon } from "../parts/icon.tsx";
import { ResourceTable } from "../parts/resource_table.tsx";
import { Section } from "../parts/section.tsx";
import { toneOf } from "../parts/status.tsx";
import { useProject } from "../project/project_context.ts";
import { isTest, TYPE_ORDER, TYPES } from "../project/resource_types.ts";
import { linkTo } from "../project/route.ts";
import { formatCount, formatTime } from "../text/format.ts";
import { Markdown } from "../text/markdown.tsx";

/** The first page of the project, or with a name of one of its packages. */
export function OverviewPage({ packageName }: { packageName: string }): JSX.Element {
  const { data, visible } = useProject();
  const { project, packageOverviews } = data;
  const resources = visible.filter((it) => !packageName || it.package_name === packageName);
  const text = packageName
    ? packageOverviews[packageName]
    : data.overview ?? packageOverviews[project.name];
  const byType = Map.groupBy(resources, ({ resource_type }) => resource_type);
  const troubled = resources.filter(({ result, freshness }) =>
    ["bad", "warn"].includes(toneOf((freshness ?? result)?.status))
  );
  const packages = Object.keys(packageOverviews).filter((name) => name !== project.name);
  const about = [
    project.version && `version ${project.version}`,
    project.adapter,
    `generated ${formatTime(project.generatedAt)}`,
  ];
  return (
    <article class="page">
      <header class="page-head">
        <p class="eyebrow">{packageName ? "package" : about.filter(Boolean).join(" · ")}</p>
        {!/^\s*#\s/.test(text ?? "") && <h1>{packageName || project.name}</h1>}
      </header>
      <div class="overview-text">
        {text ? <Markdown text={text} /> : <Welcome block={`__${packageName || "overview"}__`} />}
      </div>
      <div class="tiles">
        {TYPE_ORDER.filter((type) => byType.has(type)).map((type) => (
          <a key={type} class="tile" href={linkTo("list", type, { package: packageName })}>
            <span>
              <Icon name={TYPES[type].icon} color={`var(--${TYPES[type].hue})`} />
              {TYPES[type].plural}
            </span>
            <strong>{formatCount(byType.get(type)!.length)}</strong>
          </a>
        ))}
      </div>
      {byType.has("model") && <Health resources={resources} />}
      {troubled.length > 0 && (
        <Section title="Needs attention" count={troubled.length}>
          <ResourceTable resources={troubled} step={10} />
        </Section>
      )}
      {!packageName && packages.length > 0 && (
        <Section title="Packages" count={packages.length}>
          <div class="actions">
            {packages.map((name) => (
              <a key={name} class="button" href={linkTo("overview", name)}>
                <Icon name="folder" />
                {name}
              </a>
            ))}
          </div>
        </Section>
      )}
    </article>
  );
}

function Welcome({ block }: { block: string }): JSX.Element {
  return (
    <p class="muted">
      Press <kbd>/</kbd> to search, or open the{" "}
      <a href={linkTo("graph")}>lineage graph</a>. A docs block named <code>{block}</code>{" "}
      replaces this text.
    </p>
  );
}

function Health({ resources }: { resources: readonly SiteResource[] }): JSX.Element {
  const project = useProject();
  const models = resources.filter(({ resource_type }) => resource_type === "model");
  const columns = models.flatMap(({ columns }) => columns ?? []);
  const ran = resources.filter((it) => isTest(it) && it.result);
  const shares: [label: string, part: readonly unknown[], whole: readonly unknown[]][] = [
    ["Models described", models.filter((it) => it.description), models],
    ["Columns described", columns.filter((it) => it.description), columns],
    ["Models tested", models.filter((it) => project.testsOf(it.unique_id).length > 0), models],
    ["Tests passed", ran.filter((it) => it.result!.status === "pass"), ran],
  ];
  return (
    <Section title="Coverage">
      <div class="card shares">
        {shares.filter(([, , whole]) => whole.length > 0).map(([label, part, whole]) => (
          <label key={label}>
            <span>{label}</span>
            <small>{formatCount(part.length)} of {formatCount(whole.length)}</small>
            <progress value={part.length} max={whole.length} />
          </label>
        ))}
      </div>
    </Section>
  );
}
