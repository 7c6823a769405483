import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { pageOf } from "../pages/page_table.tsx";
import { useProject } from "../project/project_context.ts";
import { useRoute } from "../project/route.ts";
import { SearchDialog } from "../search/search_dialog.tsx";
import { Header } from "./header.tsx";
import { Sidebar } from "./sidebar.tsx";

/** The whole site: the header, the sidebar, and the page that the address names. */
export function App(): JSX.Element {
  const project = useProject();
  const route = useRoute();
  const main = useRef<HTMLElement>(null);
  const [searching, setSearching] = useState(false);
  const [menuOpen, setMenuOpen] = useState(false);
  const { title, content, wide } = useMemo(() => pageOf(route, project), [route]);
  const place = `${route.page}/${route.subject}`;

  useLayoutEffect(() => {
    document.title = [title, project.data.project.name].filter(Boolean).join(" · ");
    // Keys should scroll the new page, unless the reader is working through the sidebar.
    if (menuOpen || !document.activeElement?.closest(".sidebar")) {
      main.current!.focus({ preventScroll: true });
    }
    setMenuOpen(false);
  }, [place]);

  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key === "Escape") setMenuOpen(false);
      const isTyping = (event.target as Element).matches("input[type=text]");
      const hasModifier = event.ctrlKey || event.metaKey;
      if (hasModifier ? event.key !== "k" : event.key !== "/" || isTyping) return;
      event.preventDefault();
      setSearching(true);
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <div class={`app${wide ? " wide" : ""}${menuOpen ? " menu-open" : ""}`}>
      <button type="button" class="skip" onClick={() => main.current!.focus()}>
        Skip to the content
      </button>
      <Header
        page={route.page}
        menuOpen={menuOpen}
        onMenu={() => setMenuOpen(!menuOpen)}
        onSearch={() => setSearching(true)}
      />
      <Sidebar current={route.subject} />
      <div class="backdrop" onClick={() => setMenuOpen(false)} />
      <main key={place} ref={main} tabIndex={-1}>{content}</main>
      <SearchDialog open={searching} onClose={() => setSearching(false)} />
    </div>
  );
}
