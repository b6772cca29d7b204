/** An artifact is a tar archive of these, and of the wheels' folder. */
export const MANIFEST_FILE = "manifest.json";
/** The procedure's TypeScript with its npm dependencies, as a `ProcedureBundle`. */
export const BUNDLE_FILE = "bundle.json";
/** The shipped files, each at its path in the repository. */
export const SOURCE_FOLDER = "source";
