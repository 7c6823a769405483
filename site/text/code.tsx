import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { showCode } from "./highlight.ts";

interface Props {
  code: string;
  language: string;
  numbered?: boolean;
}

/** A block of highlighted code. */
export function Code({ code, language, numbered }: Props): JSX.Element {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => showCode(element.current!, code, language), [code, language]);
  const numbers = numbered && code.split("\n").map((_, at) => at + 1).join("\n");
  return (
    <pre class="code" tabIndex={0}>
      {numbers && <span class="line-numbers" aria-hidden="true">{numbers}</span>}
      <code ref={element} />
    </pre>
  );
}
