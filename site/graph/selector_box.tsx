import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

interface Props {
  selector: string;
  onSelect(selector: string): void;
}

/** The field that takes `--select` syntax. Enter applies it. */
export function SelectorBox({ selector, onSelect }: Props): JSX.Element {
  const [text, setText] = useState(selector);
  useLayoutEffect(() => setText(selector), [selector]);
  return (
    <form
      class="selector"
      onSubmit={(event) => {
        event.preventDefault();
        onSelect(text.trim());
      }}
    >
      <label>
        <code>--select</code>
        <input
          type="text"
          aria-label="Selector"
          placeholder="+orders  tag:nightly  --exclude staging"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class="button">Apply</button>
    </form>
  );
}
