export function Picture({ url, alt }: { url: string; alt: string }) {
  // biome-ignore lint/performance/noImgElement: an upload's size is unknown, and its link expires
  return <img src={url} alt={alt} loading="lazy" className="my-1 max-h-48 rounded-md border" />;
}
