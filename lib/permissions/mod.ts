export {
  covers,
  filterGrants,
  formatGrants,
  type Grants,
  isGrant,
  isInside,
  type Kind,
  KINDS,
  mergeGrants,
  parseGrants,
  splitWords,
} from "./grants.ts";
export {
  explainRefusal,
  isGranted,
  missingFrom,
  missingGrants,
  realPath,
  requireAccess,
  requireRealPath,
} from "./require_access.ts";
export { requireWritableFolder } from "./writable_folder.ts";
export { openBrowser } from "./open_browser.ts";
export { spawnProgram } from "./spawn_program.ts";
