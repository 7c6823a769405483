import type { JSX } from "preact";
import type { NodeStatus } from "../../lib/manifest/mod.ts";
import type { RunStep } from "../../lib/site/site_data.ts";
import { EmptyState } from "../parts/empty_state.tsx";
import { ResourceLink } from "../parts/resource_link.tsx";
import { Section } from "../parts/section.tsx";
import { Status } from "../parts/status.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { useProject } from "../project/project_context.ts";
import { Timeline } from "../run/timeline.tsx";
import { formatCount, formatDuration, formatTime } from "../text/format.ts";

/** The last command that built or tested anything: its timeline and its critical path. */
export function RunPage(): JSX.Element {
  const { run } = useProject().data;
  if (!run || run.steps.length === 0) {
    return (
      <EmptyState icon="timeline" title="There is no run to show">
        Run <code>sluice build</code>, and then <code>sluice docs generate</code>.
      </EmptyState>
    );
  }
  const byId = new Map(run.steps.map((step) => [step.id, step]));
  const critical = run.criticalPath.map((id) => byId.get(id)!);
  const length = run.steps.reduce((most, { end }) => Math.max(most, end), 0.001);
  const figures = {
    "First to last node": formatDuration(length),
    "Critical path": formatDuration(workIn(critical)),
    "Time in all nodes": formatDuration(workIn(run.steps)),
    "Nodes": formatCount(Object.values(run.counts).reduce((sum, count) => sum + count, 0)),
  };
  return (
    <article class="page">
      <header class="page-head">
        <p class="eyebrow">
          <code>sluice {run.command}</code>
          {run.startedAt && `· ${formatTime(run.startedAt)}`}
        </p>
        <h1>Last run</h1>
        <div class="badges">
          {Object.entries(run.counts).map(([status, count]) => (
            <Status
              key={status}
              status={status as NodeStatus}
              label={`${formatCount(count)} ${status}`}
            />
          ))}
        </div>
      </header>
      <div class="tiles">
        {Object.entries(figures).map(([label, value]) => (
          <div key={label} class="tile">
            <span>{label}</span>
            <strong>{value}</strong>
          </div>
        ))}
      </div>
      <Section title="Timeline">
        <Timeline run={run} length={length} />
      </Section>
      <Section title="Critical path" count={critical.length}>
        <p class="muted">
          Each of these had to wait for the one before it. More threads cannot make the run shorter
          than their sum.
        </p>
        <StepList steps={critical} length={length} critical />
      </Section>
      <Section title="Slowest nodes">
        <StepList
          steps={run.steps.toSorted((a, b) => workIn([b]) - workIn([a])).slice(0, 10)}
          length={length}
        />
      </Section>
    </article>
  );
}

function StepList(
  { steps, length, critical }: { steps: RunStep[]; length: number; critical?: boolean },
): JSX.Element {
  const project = useProject();
  const [shown, more] = useCapped(steps, 50);
  return (
    <div class="card">
      <ol class="rows steps">
        {shown.map(({ id, start, end }) => {
          const resource = project.resource(id);
          const place = {
            left: `${100 * start / length}%`,
            width: `${100 * (end - start) / length}%`,
          };
          return (
            <li key={id}>
              {resource ? <ResourceLink resource={resource} /> : <span>{id}</span>}
              <span class="track">
                <span class={critical ? "bar critical" : "bar"} style={place} />
              </span>
              <span class="duration">{formatDuration(end - start)}</span>
            </li>
          );
        })}
      </ol>
      {more}
    </div>
  );
}

function workIn(steps: readonly RunStep[]): number {
  return steps.reduce((sum, { start, end }) => sum + end - start, 0);
}
