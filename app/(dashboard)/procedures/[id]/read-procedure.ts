import { cache } from "react";
import { read } from "@/app/read.ts";

/** The layout and its tabs share one call in each request. */
export const readProcedure = cache((id: string) => read("procedures.get", { id }));
