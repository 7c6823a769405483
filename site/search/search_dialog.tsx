import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Icon } from "../parts/icon.tsx";
import { useProject } from "../project/project_context.ts";
import { linkToResource, navigate } from "../project/route.ts";
import { formatCount } from "../text/format.ts";
import { SearchHit } from "./search_hit.tsx";
import { type Hit, SearchIndex, wordsOf } from "./search_index.ts";

const MOST_HITS = 50;
const MOVES: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

/** Searches the project as the reader types. */
export function SearchDialog({ open, onClose }: { open: boolean; onClose(): void }): JSX.Element {
  const project = useProject();
  const dialog = useRef<HTMLDialogElement>(null);
  const index = useRef<SearchIndex>(null);
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const words = useMemo(() => wordsOf(query), [query]);
  const prepared = (): SearchIndex =>
    index.current ??= new SearchIndex(project.visible, project.data.project.name);
  const { hits, total } = useMemo(
    () => words.length > 0 ? prepared().search(words, MOST_HITS) : { hits: [], total: 0 },
    [words],
  );
  // Once the dialog shows, and before the first key.
  useEffect(() => void (open && prepared()), [open]);

  useLayoutEffect(() => {
    if (!open) return dialog.current!.close();
    dialog.current!.showModal();
    dialog.current!.querySelector("input")!.select();
  }, [open]);
  useLayoutEffect(() => {
    dialog.current!.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }, [active, hits]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || hits.length === 0) return;
    if (event.key in MOVES) setActive((active + MOVES[event.key] + hits.length) % hits.length);
    else if (event.key === "Enter") {
      navigate(linkOf(hits[active]));
      onClose();
    } else return;
    event.preventDefault();
  }

  return (
    <dialog
      class="search"
      ref={dialog}
      aria-label="Search"
      onCancel={onClose}
      onClick={(event) => event.target === dialog.current && onClose()}
    >
      <div class="search-field">
        <Icon name="search" />
        <input
          type="text"
          role="combobox"
          aria-label="Search"
          aria-controls="search-hits"
          aria-expanded={hits.length > 0}
          aria-activedescendant={hits.length > 0 ? `hit-${active}` : undefined}
          placeholder="Search names, columns and descriptions"
          autocomplete="off"
          spellcheck={false}
          value={query}
          onKeyDown={onKeyDown}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setActive(0);
          }}
        />
        <button type="button" class="icon-button" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      <div class="hits" id="search-hits" role="listbox" aria-label="Results">
        {hits.map((hit, at) => (
          <a
            key={at}
            id={`hit-${at}`}
            role="option"
            tabIndex={-1}
            aria-selected={at === active}
            href={linkOf(hit)}
            onClick={onClose}
            onPointerMove={() => setActive(at)}
          >
            <SearchHit hit={hit} words={words} />
          </a>
        ))}
      </div>
      <footer>
        <span role="status">{words.length > 0 ? tally(total) : "Type to search"}</span>
        <span class="keys">
          <kbd>↑</kbd>
          <kbd>↓</kbd> choose <kbd>Enter</kbd> open <kbd>Esc</kbd> close
        </span>
      </footer>
    </dialog>
  );
}

function linkOf({ resource, column }: Hit): string {
  return linkToResource(resource, column?.name);
}

function tally(total: number): string {
  if (total > MOST_HITS) return `The best ${MOST_HITS} of ${formatCount(total)} results`;
  return total === 1 ? "1 result" : `${total || "No"} results`;
}
