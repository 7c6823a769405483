import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { Section } from "../parts/section.tsx";
import type { Query } from "../project/route.ts";
import { CodeSection } from "../resource/code_section.tsx";
import { ColumnsSection } from "../resource/columns_section.tsx";
import { DetailSection } from "../resource/detail_section.tsx";
import { Facts, Settings } from "../resource/facts.tsx";
import { Heading } from "../resource/heading.tsx";
import { LineageSection, MacroSections } from "../resource/related_sections.tsx";
import { TestsSection } from "../resource/tests_section.tsx";
import { Code } from "../text/code.tsx";
import { Markdown } from "../text/markdown.tsx";

/** The page of any resource. Each section appears if the resource has something for it. */
export function ResourcePage(
  { resource, query }: { resource: SiteResource; query: Query },
): JSX.Element {
  const { description, signature, tables = [], configured = [], config, meta } = resource;
  const settings = Object.fromEntries(configured.map((key) => [key, config[key]]));
  return (
    <article class="page">
      <Heading resource={resource} />
      {description && <Markdown text={description} />}
      {signature && (
        <div class="card signature">
          <Code code={signature} language="signature" />
        </div>
      )}
      <Facts resource={resource} />
      {tables.map((table, at) => <DetailSection key={at} table={table} />)}
      <ColumnsSection resource={resource} chosen={query.column} />
      <TestsSection resource={resource} />
      <LineageSection resource={resource} />
      <CodeSection resource={resource} />
      <MacroSections resource={resource} />
      {configured.length > 0 && (
        <Section title="Configuration">
          <div class="card">
            <Settings settings={settings} />
          </div>
        </Section>
      )}
      {meta && (
        <Section title="Meta">
          <div class="card">
            <Settings settings={meta} />
          </div>
        </Section>
      )}
    </article>
  );
}
