import path from "node:path";
import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import { readStored, writeStored } from "../../procedure/stored-file.ts";

const profileSchema = z.object({ name: z.string(), url: z.string(), key: z.string(), email: z.string() });
const profilesSchema = z.object({ current: z.string().optional(), profiles: z.array(profileSchema) });

export type Profile = z.output<typeof profileSchema>;
export type Profiles = z.output<typeof profilesSchema>;

const fileIn = (dataFolder: string): string => path.join(dataFolder, "profiles.json");

export async function readProfiles(dataFolder: string): Promise<Profiles> {
  return (await readStored(fileIn(dataFolder), profilesSchema)) ?? { profiles: [] };
}

export function writeProfiles(dataFolder: string, profiles: Profiles): Promise<void> {
  return writeStored(fileIn(dataFolder), profiles);
}

/** The profile of that name, or else the current one. */
export function pickProfile({ current, profiles }: Profiles, name = current): Profile {
  const profile = profiles.find((each) => each.name === name);
  if (profile) return profile;
  if (profiles.length === 0) {
    throw new JiglineError("not_logged_in", "This command needs a server, and you are not logged in to one.", {
      suggestion: 'Run "jigline login URL", or set JIGLINE_SERVER and JIGLINE_API_KEY.',
    });
  }
  const constraint = `one of ${profiles.map((each) => each.name).join(", ")}`;
  throw new JiglineError("not_logged_in", name ? `There is no profile ${name}.` : "No profile is the current one.", {
    argument: "profile",
    constraint,
    suggestion: `Name ${constraint}.`,
  });
}
