import { clsx } from "clsx";
import { Fragment, type ReactNode } from "react";
import type { Component } from "../../../core/format/components.ts";
import type { PromptState } from "../../../core/run/state.ts";
import { Display, displayValue } from "../displays/display.tsx";

interface PromptLayoutProps {
  prompt: PromptState;
  components: Component[];
  input?(component: Component): ReactNode;
}

/** A prompt's components in order. On a wide panel its one picture or chart stands beside the rest, not above. */
export function PromptLayout({ prompt, components, input }: PromptLayoutProps) {
  const draw = (component: Component) => (
    <Fragment key={component.key}>
      {component.is_input ? (
        input?.(component)
      ) : (
        <Display component={component} value={displayValue(prompt, component)} />
      )}
    </Fragment>
  );
  const pictures = components.filter(
    ({ type, options }) => type === "image" || type === "chart" || options?.some(({ image }) => image),
  );
  const aside = pictures.length === 1 && components.length > 1 && !pictures[0]?.is_input ? pictures[0] : undefined;
  return (
    <div
      className={clsx(
        "grid gap-x-8 gap-y-6 low:gap-x-5 low:gap-y-3",
        aside && "wide-panel:grid-cols-[6fr_5fr] wide-panel:*:col-start-2",
      )}
      style={{ gridTemplateRows: `repeat(${components.length - 1}, auto) 1fr` }}
    >
      {components.map((component) =>
        component === aside ? (
          <div key={component.key} className="min-w-0 wide-panel:col-start-1! wide-panel:row-span-full">
            {draw(component)}
          </div>
        ) : (
          draw(component)
        ),
      )}
    </div>
  );
}
