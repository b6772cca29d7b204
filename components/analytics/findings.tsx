import type { Finding } from "../../core/api/analytics.ts";
import { Link } from "../ui/link.tsx";
import { Notice } from "../ui/notice.tsx";
import type { Query } from "../ui/paths.ts";
import { pageLink, type View } from "./links.ts";

/** `subject` is the query that names what was compared. */
export function Findings({ view, subject, findings }: { view: View; subject: Query; findings: Finding[] }) {
  const [surest] = findings;
  if (!surest) return null;
  const explained = findings.filter((finding) => finding.explained).map(({ by, label }) => `${by} ${label}`);
  return (
    <Notice tone="accent" title="What stands out">
      <ul aria-label="What stands out" className="mt-0.5 flex flex-col gap-1">
        {findings
          .filter((finding) => !finding.explained)
          .map(({ by, sentence }) => (
            <li key={by}>
              {sentence}{" "}
              <Link inline href={pageLink(view, "compare", { ...subject, by })} className="whitespace-nowrap">
                Compare by {by}
              </Link>
            </li>
          ))}
      </ul>
      {explained.length > 0 && (
        <p className="mt-1 text-muted text-xs">
          Also different, but not once {surest.label} is left out: {explained.join(", ")}.
        </p>
      )}
    </Notice>
  );
}
