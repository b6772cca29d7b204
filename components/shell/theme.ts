/** A cookie and not local storage, so that the server sends the page in the right theme and nothing flashes. */
export const THEME_COOKIE = "jigline_theme";

export type Theme = "system" | "light" | "dark";

export function themeOf(cookie: string | undefined): Theme {
  return cookie === "light" || cookie === "dark" ? cookie : "system";
}
