import type { Webhook } from "../../core/api/webhooks.ts";
import { formatCount } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";

export function WebhookState({ webhook: { enabled, disabled_reason, pending, failed } }: { webhook: Webhook }) {
  return (
    <span className="inline-flex flex-wrap gap-1">
      <Badge tone={enabled ? "pass" : disabled_reason ? "fail" : "neutral"}>{enabled ? "On" : "Off"}</Badge>
      {pending > 0 && <Badge tone="warn">{formatCount(pending)} waiting</Badge>}
      {failed > 0 && <Badge tone="fail">{formatCount(failed)} failed</Badge>}
    </span>
  );
}
