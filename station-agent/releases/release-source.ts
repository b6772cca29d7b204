import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import type { OpenSource } from "../agent/procedure-source.ts";
import { ReleaseTrack } from "./release-track.ts";

/** The deployments that the server has pinned to the station, kept in `releases/`, a folder for each procedure. */
export const releaseSource: OpenSource = async (host) => {
  const { server } = host;
  const releases = path.resolve(host.folder, "releases");
  const tracks = new Map<string, ReleaseTrack>();
  const all = (): ReleaseTrack[] => [...tracks.values()];

  function trackOf(procedureId: string): ReleaseTrack | undefined {
    if (server && !tracks.has(procedureId)) {
      tracks.set(
        procedureId,
        new ReleaseTrack({ procedureId, server, folder: path.join(releases, procedureId) }, host),
      );
    }
    return tracks.get(procedureId);
  }

  const kept = await fs.promises.readdir(releases).catch(() => []);
  await Promise.all(kept.filter((name) => z.uuid().safeParse(name).success).map((id) => trackOf(id)?.restore()));

  return {
    offers: () => all().flatMap((track) => track.offer ?? []),
    problem: () => all().find((track) => track.problem)?.problem,
    refuse: (offer, error) => tracks.get(offer.id)?.refuse(offer, error),
    assign(procedures) {
      const pins = new Map(procedures.map(({ id, deployment }) => [id, deployment]));
      for (const id of new Set([...tracks.keys(), ...pins.keys()])) trackOf(id)?.pin(pins.get(id) ?? null);
    },
    reports: (inUse) => all().flatMap((track) => track.report(inUse) ?? []),
    close: async () => void (await Promise.all(all().map((track) => track.close()))),
  };
};
