import { type ErrorFields, errorFields } from "../../core/errors/error.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { sha256Hex } from "../../procedure/sha256.ts";
import { sourceRevision } from "../../procedure/source-revision.ts";
import type { Offer, OpenSource } from "./procedure-source.ts";

const LOOK_EVERY_MS = 1000;

function digest(text: string): string {
  return sha256Hex(text).slice(0, 16);
}

async function loadOffer(place: string): Promise<{ offer: Offer; watched: string[] }> {
  const { procedure, folder, file, files: watched } = await loadProcedure(place);
  const revision = await sourceRevision(folder, watched);
  return { offer: { id: `local-${digest(file)}`, revision, preview: false, procedure, folder }, watched };
}

/**
 * A procedure in a local folder. One that does not load stops the agent from starting. It is loaded again when its
 * code or a file that it names changes, and an edit that does not load leaves the last good one in use.
 */
export function folderSource(place: string): OpenSource {
  return async ({ changed }) => {
    let { offer, watched } = await loadOffer(place);
    let seen = offer.revision;
    let problem: ErrorFields | undefined;

    async function reloadIfEdited(): Promise<void> {
      const revision = await sourceRevision(offer.folder, watched);
      // The cure for a problem may be a file that is not watched yet.
      if (revision === seen && !problem) return;
      try {
        ({ offer, watched } = await loadOffer(place));
        [seen, problem] = [offer.revision, undefined];
      } catch (error) {
        if (revision === seen) return;
        [seen, problem] = [revision, errorFields(error)];
      }
      changed();
    }

    const timer = setInterval(reloadIfEdited, LOOK_EVERY_MS).unref();
    return { offers: () => [offer], problem: () => problem, close: () => clearInterval(timer) };
  };
}
