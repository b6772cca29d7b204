/** Which of a working tree's files are uploaded for a build. */
import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { DEPLOYMENT_LIMITS } from "../core/deployments/limits.ts";
import { isInside } from "./files/read-bytes.ts";
import { type ListedFile, listFiles, pathFrom } from "./list-files.ts";

/** A build makes these again, or has no use for them. */
const MADE_LOCALLY = new Set([".git", "node_modules", "__pycache__", ".DS_Store"]);

const SECRET_NAMES = ignore().add([
  ...[".env", ".env.*", "*.env", ".envrc", ".npmrc", ".pypirc", ".netrc", "_netrc", ".git-credentials"],
  ...["pip.conf", "pip.ini", ".ssh", ".aws", ".gnupg", ".secrets", "secrets/"],
  ...["id_rsa", "id_dsa", "id_ecdsa", "id_ed25519", "*.key", "*.p12", "*.pfx", "*.ppk"],
  ...["secrets.json", "secrets.yaml", "secrets.yml", "secrets.toml", "credential.json", "credentials.json"],
  ...["station.yaml", "station.yml"],
]);
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----\s*(\\n)?(Proc-Type|[\w+/]{40})/;
const LARGEST_KEY_FILE = 64 * 1024;

export interface WorkingTree {
  files: ListedFile[];
  /** What a person might expect to be there. Ignored files are not listed. */
  leftOut: { path: string; reason: string }[];
}

function rulesIn(...files: string[]): Ignore | undefined {
  const present = files.filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  const texts = present.map((file) => fs.readFileSync(file, "utf8"));
  return texts.length > 0 ? ignore({ ignorecase: false }).add(texts.join("\n")) : undefined;
}

function repositoryTop(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, ".git"))) return folder;
  return path.dirname(folder) === folder ? undefined : repositoryTop(path.dirname(folder));
}

/** As git has it: the rules of the nearest folder that speaks of a file decide. */
function gitIgnores(root: string): (place: string, isFolder: boolean) => boolean {
  const top = repositoryTop(root) ?? root;
  const known = new Map<string, Ignore | undefined>();

  function rulesOf(folder: string): Ignore | undefined {
    if (known.has(folder)) return known.get(folder);
    const info = path.join(folder, ".git", "info");
    const rules = rulesIn(
      ...(fs.existsSync(info) ? [path.join(info, "exclude")] : []),
      path.join(folder, ".gitignore"),
    );
    // The folder that was asked for is wanted even if one above ignores it.
    const above = isInside(root, folder) ? [] : pathFrom(folder, root).split("/");
    rules?.add(
      above.map(
        (_, depth) =>
          `!/${above
            .slice(0, depth + 1)
            .join("/")
            .replace(/[*?[\\]/g, "\\$&")}/`,
      ),
    );
    known.set(folder, rules);
    return rules;
  }

  return (place, isFolder) => {
    for (let folder = path.dirname(place); ; folder = path.dirname(folder)) {
      const verdict = rulesOf(folder)?.test(pathFrom(folder, place) + (isFolder ? "/" : ""));
      if (verdict?.ignored || verdict?.unignored || folder === top) return verdict?.ignored ?? false;
    }
  };
}

function holdsPrivateKey(file: string, stats: fs.Stats): boolean {
  return stats.isFile() && stats.size <= LARGEST_KEY_FILE && PRIVATE_KEY.test(fs.readFileSync(file, "latin1"));
}

/** `root` is a real path. `dataFolder` holds logins and keys, and may lie inside it. */
export async function listWorkingTree(root: string, dataFolder: string): Promise<WorkingTree> {
  const leftOut: WorkingTree["leftOut"] = [];
  const isIgnored = gitIgnores(root);
  const data = fs.existsSync(dataFolder) ? fs.realpathSync(dataFolder) : undefined;

  function keep(place: string, source: string, stats: fs.Stats): boolean {
    const isFolder = stats.isDirectory();
    // A link is judged by its own name, and by that of what it leads to.
    const names = [...new Set([place, source])];
    if (names.some((name) => MADE_LOCALLY.has(path.basename(name)) || isIgnored(name, isFolder))) return false;
    if (isFolder && fs.existsSync(path.join(source, "pyvenv.cfg"))) return false;
    const isNamedSecret = names.some((name) => SECRET_NAMES.ignores(pathFrom(root, name) + (isFolder ? "/" : "")));
    if (!isNamedSecret && source !== data && !holdsPrivateKey(source, stats)) return true;
    leftOut.push({ path: pathFrom(root, place), reason: "it may hold a secret" });
    return false;
  }

  const onBadLink = (link: string): void => {
    const place = path.join(root, link);
    if (MADE_LOCALLY.has(path.basename(link)) || isIgnored(place, false)) return;
    leftOut.push({ path: link, reason: "it is a link that leads out of the folder, to nothing, or in a circle" });
  };
  return { files: await listFiles([root], { root, maxBytes: DEPLOYMENT_LIMITS.bytes, keep, onBadLink }), leftOut };
}
