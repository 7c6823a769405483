import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { Section } from "../parts/section.tsx";
import { Status, type Tone, toneOf } from "../parts/status.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { useProject } from "../project/project_context.ts";
import { linkToResource } from "../project/route.ts";
import { formatTime, summaryOf } from "../text/format.ts";

const WORST_FIRST: readonly Tone[] = ["bad", "warn", "good", "idle"];

/** The tests of a resource with their last results, failures first. */
export function TestsSection({ resource }: { resource: SiteResource }): JSX.Element | null {
  const rank = ({ result }: SiteResource): number => WORST_FIRST.indexOf(toneOf(result?.status));
  const tests = useProject().testsOf(resource.unique_id).toSorted((a, b) => rank(a) - rank(b));
  const [shown, more] = useCapped(tests, 12);
  if (tests.length === 0) return null;
  return (
    <Section title="Tests" count={tests.length}>
      <div class="card">
        <ul class="rows tests">
          {shown.map((test) => {
            const { result, tested, test_metadata: generic } = test;
            const note = result?.status === "pass" ? undefined : result?.message;
            const kind = test.resource_type === "unit_test" ? "unit test" : "";
            return (
              <li key={test.unique_id}>
                <a class="resource-link" href={linkToResource(test)} title={test.title}>
                  <span>{generic?.name ?? test.title}</span>
                  {tested?.column && <code>{tested.column}</code>}
                </a>
                <span class="summary">{note ?? (summaryOf(test.description) || kind)}</span>
                {result?.at && <small>{formatTime(result.at)}</small>}
                <Status status={result?.status} />
              </li>
            );
          })}
        </ul>
        {more}
      </div>
    </Section>
  );
}
