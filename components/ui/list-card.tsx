import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import type { ErrorFields } from "../../core/errors/error.ts";
import { Card } from "./card.tsx";
import { EmptyState } from "./empty-state.tsx";
import { FilterRefusal } from "./filters/filter-refusal.tsx";
import { Paging } from "./paging.tsx";

export interface ListPage<Row> {
  data: Row[];
  meta: { next_cursor: number | null; total?: number };
}

/** What came of asking an operation with the filters in the URL. */
export type Filtered<Answer> = { filtered: boolean } & (
  | { answer: Answer; refusal?: undefined }
  | { answer?: undefined; refusal: ErrorFields }
);

interface ListCardProps<Row> {
  list: Filtered<ListPage<Row>>;
  title?: string;
  actions?: ReactNode;
  /** Shown when there are no rows and no filter is to blame. */
  empty: ReactNode;
  children: (rows: Row[]) => ReactNode;
}

/** A list in each of its states: a bad filter, nothing yet, nothing that matches, or rows with their paging. */
export function ListCard<Row>({ list, title, actions, empty, children }: ListCardProps<Row>) {
  if (list.refusal) return <FilterRefusal refusal={list.refusal} />;
  const { data, meta } = list.answer;
  const noMatch = (
    <EmptyState icon={SearchX} title="Nothing matches">
      Remove a filter, or widen it.
    </EmptyState>
  );
  return (
    <Card title={title} actions={actions} flush>
      {data.length > 0 && children(data)}
      {data.length === 0 && (list.filtered ? noMatch : empty)}
      <Paging meta={meta} shown={data.length} />
    </Card>
  );
}
