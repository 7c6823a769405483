import type { JSX } from "preact";
import type { RunStep, SiteRun } from "../../lib/site/site_data.ts";
import { toneOf } from "../parts/status.tsx";
import { useProject } from "../project/project_context.ts";
import { linkToResource } from "../project/route.ts";
import { compareNames, formatDuration } from "../text/format.ts";

/** Of the ordinary steps that end within this share of the run, a lane draws only the first. */
const RESOLUTION = 1 / 400;
/** A bar with a smaller share of the run has no room for its name. */
const LABELLED = 0.05;
/** A thread takes its next node a moment before the last one's end is noted. In seconds. */
const CLOCK_SLACK = 0.005;
const TICK_SECONDS = [0.001, 0.01, 0.1, 1].flatMap((unit) => [unit, 2 * unit, 5 * unit])
  .concat(10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400);

/** One lane for each thread, with a bar for each node. `length` is in seconds. */
export function Timeline({ run, length }: { run: SiteRun; length: number }): JSX.Element {
  const project = useProject();
  const critical = new Set(run.criticalPath);
  const lanes = [...Map.groupBy(run.steps, ({ thread }) => thread)].sort(([a], [b]) =>
    compareNames(a, b)
  ).flatMap(([thread, steps]) =>
    withoutOverlaps(steps).map((row, at) => [at === 0 ? thread : "", row] as const)
  );
  const percent = (seconds: number): string => `${100 * seconds / length}%`;
  const interval = TICK_SECONDS.find((seconds) => length / seconds <= 7) ?? length / 4;
  const ticks = Array.from(
    { length: Math.ceil(0.95 * length / interval) },
    (_, at) => at * interval,
  );

  function distinguishable(steps: RunStep[]): RunStep[] {
    let drawnTo = -Infinity;
    return steps.filter(({ id, end, status }) => {
      const isOrdinary = !critical.has(id) && toneOf(status) === "good";
      if (isOrdinary && end - drawnTo < length * RESOLUTION) return false;
      drawnTo = end;
      return true;
    });
  }

  function bar({ id, start, end, status }: RunStep): JSX.Element {
    const resource = project.resource(id);
    const name = resource?.title ?? id;
    return (
      <a
        key={id}
        class={`bar ${toneOf(status)}${critical.has(id) ? " critical" : ""}`}
        href={resource && !resource.hidden ? linkToResource(resource) : undefined}
        tabIndex={-1}
        title={`${name}: ${status}, ${formatDuration(end - start)}`}
        style={{ left: percent(start), width: percent(end - start) }}
      >
        {(end - start) / length >= LABELLED && <span>{name}</span>}
      </a>
    );
  }

  return (
    <div class="card timeline">
      <div class="lanes">
        <div class="lane axis">
          <span />
          <div class="track">
            {ticks.map((at) => (
              <span key={at} style={{ left: percent(at) }}>
                {at === 0 ? "0" : formatDuration(at)}
              </span>
            ))}
          </div>
        </div>
        {lanes.map(([thread, steps], at) => (
          <div key={at} class="lane">
            <span title={thread}>{thread.replace(/ \(.*/, "")}</span>
            <div class="track" style={{ backgroundSize: `${percent(interval)} 100%` }}>
              {distinguishable(steps).map(bar)}
            </div>
          </div>
        ))}
      </div>
      <ul class="legend">
        <li>
          <span class="bar critical" />Critical path
        </li>
        <li>
          <span class="bar" />Other nodes
        </li>
        <li>
          <span class="bar warn" />Warned
        </li>
        <li>
          <span class="bar bad" />Failed
        </li>
      </ul>
    </div>
  );
}

/** A node that takes several jobs may share its thread with others, which then go on a further row. */
function withoutOverlaps(steps: readonly RunStep[]): RunStep[][] {
  const rows: RunStep[][] = [];
  for (const step of steps) {
    const free = rows.find((row) => row.at(-1)!.end <= step.start + CLOCK_SLACK);
    if (free) free.push(step);
    else rows.push([step]);
  }
  return rows;
}
