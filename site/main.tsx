import { render } from "preact";
import { Project } from "./project/project.ts";
import { ProjectContext } from "./project/project_context.ts";
import { App } from "./shell/app.tsx";
import { showFavicon } from "./shell/logo.tsx";
import { restoreTheme } from "./shell/theme.ts";

const data = document.getElementById("site-data")!;
const project = new Project(JSON.parse(data.textContent!));
data.remove();
restoreTheme();
showFavicon();
render(
  <ProjectContext.Provider value={project}>
    <App />
  </ProjectContext.Provider>,
  document.getElementById("app")!,
);
