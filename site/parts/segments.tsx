import type { JSX } from "preact";

interface Props<Option extends string> {
  label: string;
  options: readonly Option[];
  chosen: Option;
  onChoose(option: NoInfer<Option>): void;
}

/** A row of buttons, of which one is pressed. */
export function Segments<Option extends string>(props: Props<Option>): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={props.label}>
      {props.options.map((option) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === props.chosen}
          onClick={() => props.onChoose(option)}
        >
          {option}
        </button>
      ))}
    </div>
  );
}
