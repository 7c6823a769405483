import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Icon, type IconName } from "../parts/icon.tsx";
import { useProject } from "../project/project_context.ts";
import { linkTo } from "../project/route.ts";
import { Logo } from "./logo.tsx";
import { isDark, toggleTheme, watchSystemTheme } from "./theme.ts";

const TABS: readonly { page: string; label: string; icon: IconName }[] = [
  { page: "overview", label: "Overview", icon: "home" },
  { page: "graph", label: "Lineage", icon: "graph" },
  { page: "run", label: "Last run", icon: "timeline" },
];

interface Props {
  page: string;
  menuOpen: boolean;
  onMenu(): void;
  onSearch(): void;
}

/** The bar at the top of every page. */
export function Header({ page, menuOpen, onMenu, onSearch }: Props): JSX.Element {
  const { name } = useProject().data.project;
  const [dark, setDark] = useState(isDark);
  useLayoutEffect(() => watchSystemTheme(() => setDark(isDark())), []);
  const themeLabel = `Use the ${dark ? "light" : "dark"} theme`;
  return (
    <header class="header">
      <button
        type="button"
        class="icon-button menu"
        aria-label="Menu"
        aria-expanded={menuOpen}
        onClick={onMenu}
      >
        <Icon name={menuOpen ? "close" : "menu"} />
      </button>
      <a class="brand" href={linkTo("overview")}>
        <Logo />
        <span>{name}</span>
      </a>
      <nav class="tabs" aria-label="Site">
        {TABS.map((tab) => (
          <a
            key={tab.page}
            href={linkTo(tab.page)}
            aria-label={tab.label}
            aria-current={tab.page === page ? "page" : undefined}
          >
            <Icon name={tab.icon} />
            <span>{tab.label}</span>
          </a>
        ))}
      </nav>
      <button
        type="button"
        class="search-button"
        aria-label="Search"
        aria-keyshortcuts="/"
        onClick={onSearch}
      >
        <Icon name="search" />
        <span>Search</span>
        <kbd>/</kbd>
      </button>
      <button
        type="button"
        class="icon-button"
        aria-label={themeLabel}
        title={themeLabel}
        onClick={() => {
          toggleTheme();
          setDark(isDark());
        }}
      >
        <Icon name={dark ? "sun" : "moon"} />
      </button>
    </header>
  );
}
