interface CaptionProps {
  /** The label and description get the ids `ID-label` and `ID-description`. */
  id: string;
  label: string | undefined;
  /** Beside the label, and no part of it. */
  note?: string | undefined;
  description: string | undefined;
  className: string;
}

export function Caption({ id, label, note, description, className }: CaptionProps) {
  if (!label && !description) return null;
  return (
    <div className={`wrap-anywhere ${className}`}>
      <span id={`${id}-label`} className="font-semibold leading-tight">
        {label}
      </span>
      {note && <span className="ms-2 whitespace-nowrap text-base text-op-muted"> {note}</span>}
      <p
        id={`${id}-description`}
        className="mt-0.5 whitespace-pre-line text-lg text-op-muted empty:hidden low:text-base"
      >
        {description}
      </p>
    </div>
  );
}
