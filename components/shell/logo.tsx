export function Logo() {
  return (
    <span className="flex items-center gap-2 font-semibold text-sm tracking-tight">
      <svg aria-hidden="true" viewBox="0 0 24 24" className="size-6 shrink-0">
        <rect width="24" height="24" rx="6" className="fill-accent-solid" />
        <path
          d="M4.5 15H9V9h6v6h4.5"
          fill="none"
          stroke="white"
          strokeWidth="2"
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      </svg>
      Jigline
    </span>
  );
}
