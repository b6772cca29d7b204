import { paging } from "../../core/api/fields.ts";

export const pagingFlags = {
  limit: paging.limit.describe("Rows to show"),
  cursor: paging.cursor.describe("Where to go on: the page before gives it"),
};

export function withNextPage(text: string, { next_cursor }: { next_cursor: number | null }): string {
  return next_cursor === null ? text : `${text}\nThere are more: add --cursor ${next_cursor}.`;
}
