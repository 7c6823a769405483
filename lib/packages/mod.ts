export { installDependencies, type InstalledPackage } from "./install_dependencies.ts";
