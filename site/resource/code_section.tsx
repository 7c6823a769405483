import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { CopyButton } from "../parts/copy_button.tsx";
import { Section } from "../parts/section.tsx";
import { Segments } from "../parts/segments.tsx";
import { Code } from "../text/code.tsx";

const FORMS = ["Source", "Compiled"] as const;

/** A resource's code, as written and as compiled. */
export function CodeSection({ resource }: { resource: SiteResource }): JSX.Element | null {
  // The source of a generic test is only a call of its macro.
  const [form, setForm] = useState<typeof FORMS[number]>(
    resource.test_metadata ? "Compiled" : "Source",
  );
  if (!resource.code) return null;
  const { language, source, compiled } = resource.code;
  const isCompiled = form === "Compiled" && compiled !== undefined;
  const code = isCompiled ? compiled : source;
  const action = (
    <div class="actions">
      {compiled !== undefined && (
        <Segments label="Form of the code" options={FORMS} chosen={form} onChoose={setForm} />
      )}
      <CopyButton text={code} what="the code" />
    </div>
  );
  return (
    <Section title="Code" action={action}>
      <div class="card">
        <Code
          code={code}
          language={language === "sql" && !isCompiled ? "jinja" : language}
          numbered
        />
      </div>
    </Section>
  );
}
