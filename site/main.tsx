import { render } from "preact";
import { Project } from "./project/project.ts";
import { ProjectContext } from "./project/project_context.ts";
import { readSiteData } from "./project/read_site_data.ts";
import { App } from "./shell/app.tsx";
import { showFavicon } from "./shell/logo.tsx";
import { restoreTheme } from "./shell/theme.ts";

restoreTheme();
showFavicon();
readSiteData().then((data) =>
  render(
    <ProjectContext.Provider value={new Project(data)}>
      <App />
    </ProjectContext.Provider>,
    document.getElementById("app")!,
  )
);
