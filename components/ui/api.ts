import "./without-eval.ts";
import { createClient } from "../../core/api/client.ts";

/** The REST API of the server that sent this page, called with the session's cookie. */
export const api = createClient();
